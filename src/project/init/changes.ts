import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { ShowrunnerError, messageOf, systemCode } from '../../support/errors.js';
import type { Source } from '../../support/problems.js';
import { writeAtomic } from '../../support/write-atomic.js';

/** What is to become of a file. All are worked out first, so that a refusal changes nothing. */
export interface Change {
  name: string;
  outcome: 'created' | 'updated' | 'kept';
  apply(): Promise<void>;
}

/** A file's text, with its own line endings. A new file's is empty. */
export type Edit = (source: Source, newline: string) => string;

function bytesOf(file: string, name: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch (cause) {
    if (systemCode(cause) === 'ENOENT') return undefined;
    const message = `Cannot read ${name}: ${messageOf(cause)}. Nothing was written.`;
    throw new ShowrunnerError('FILE_UNREADABLE', message, { cause });
  }
}

/** Unlike `decodeText` this loses nothing: what an edit leaves alone keeps its bytes. */
function decode(bytes: Buffer): { text: string; encode(text: string): Buffer } {
  const mark = /^(efbbbf|fffe|feff)/.exec(bytes.toString('hex', 0, 3))?.[0] ?? '';
  const body = bytes.subarray(mark.length / 2);
  const isWide = mark.length === 4 && body.length % 2 === 0;
  const encoding = isWide ? 'utf16le' : isUtf8(body) ? 'utf8' : 'latin1';
  const ordered = (data: Buffer): Buffer =>
    isWide && mark === 'feff' ? Buffer.from(data).swap16() : data;
  return {
    text: ordered(body).toString(encoding),
    encode: (text) =>
      Buffer.concat([Buffer.from(mark, 'hex'), ordered(Buffer.from(text, encoding))]),
  };
}

export function planChange(dir: string, name: string, edit: Edit, newMode?: number): Change {
  const named = path.join(dir, name);
  // CLAUDE.md is often a link to AGENTS.md, and should stay one.
  const file = existsSync(named) ? realpathSync(named) : named;
  const before = bytesOf(file, name);
  const { text, encode } = decode(before ?? Buffer.alloc(0));
  const after = encode(edit({ file: name, text }, text.includes('\r\n') ? '\r\n' : '\n'));
  const outcome = !before ? 'created' : before.equals(after) ? 'kept' : 'updated';
  const mode = before ? statSync(file).mode : newMode;
  return {
    name,
    outcome,
    apply: async () => (outcome === 'kept' ? undefined : writeAtomic(file, after, { mode })),
  };
}

/** Adds a paragraph at the end of a text, after one empty line. */
export function append(text: string, paragraph: string, newline: string): string {
  const gap = text === '' || /\n\r?\n$/.test(text) ? 0 : text.endsWith('\n') ? 1 : 2;
  return text + `${'\n'.repeat(gap)}${paragraph}\n`.replaceAll('\n', newline);
}
