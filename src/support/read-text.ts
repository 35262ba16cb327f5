import { readFile, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { ShowrunnerError, messageOf, systemCode } from './errors.js';
import type { Source } from './problems.js';

/** Only legacy files pay for loading the code-page tables. */
function decodeLegacy(bytes: Buffer, encoding: string): string {
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
  return iconv.decode(bytes, encoding);
}

function wideEncoding(bytes: Buffer): string | undefined {
  const mark = bytes.subarray(0, 4).toString('hex');
  if (mark === 'fffe0000' || /^..000000$/.test(mark)) return 'utf-32le';
  if (mark === '0000feff' || /^000000..$/.test(mark)) return 'utf-32be';
  // Without a mark, UTF-16 shows in the zero half of the ASCII that our files start with.
  if (mark.startsWith('fffe') || /^..00..00$/.test(mark)) return 'utf-16le';
  if (mark.startsWith('feff') || /^00..00..$/.test(mark)) return 'utf-16be';
  return undefined;
}

/** Windows-1252 can be valid UTF-8 by chance, as `ß“` is, but then it gives one odd letter, not these. */
const SURELY_UTF8 = /[\u00a0-\u017f\u2010-\u20ac\u{1f300}-\u{1faff}]|[^\p{ASCII}\uFFFD]{2}/u;

function decodeBytes(bytes: Buffer, file: string): string {
  const wide = wideEncoding(bytes);
  if (wide) return decodeLegacy(bytes, wide);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const lenient = bytes.toString('utf8');
    // Real UTF-8 beside invalid bytes: any single reading would garble some of it.
    if (SURELY_UTF8.test(lenient)) {
      const before = lenient.slice(0, lenient.indexOf('\uFFFD')).split('\n');
      const place = `${file}:${before.length}:${(before.at(-1)?.length ?? 0) + 1}`;
      throw new ShowrunnerError(
        'FILE_UNREADABLE',
        `${place}: this file mixes UTF-8 with another encoding. Save it as UTF-8.`,
      );
    }
    return decodeLegacy(bytes, 'windows-1252');
  }
}

/** Text as editors save it: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending. */
export function decodeText(bytes: Uint8Array, file: string): string {
  return decodeBytes(Buffer.from(bytes), file)
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n|\r/g, '\n');
}

/** Reads a file that a person wrote. `shownAs` is its name in errors. */
export async function readSource(
  file: string,
  { maxBytes, shownAs = file }: { maxBytes: number; shownAs?: string },
): Promise<Source> {
  try {
    const info = await stat(file);
    if (!info.isFile()) throw new ShowrunnerError('FILE_UNREADABLE', `${shownAs} is not a file.`);
    if (info.size > maxBytes) {
      const megabytes = (bytes: number): string => `${Number((bytes / 2 ** 20).toFixed(1))} MB`;
      throw new ShowrunnerError(
        'LIMIT_EXCEEDED',
        `${shownAs}:1:1: the file is ${megabytes(info.size)}, over the limit of ${megabytes(maxBytes)}. Split it.`,
      );
    }
    return { file: shownAs, text: decodeText(await readFile(file), shownAs) };
  } catch (cause) {
    if (cause instanceof ShowrunnerError) throw cause;
    throw systemCode(cause) === 'ENOENT'
      ? new ShowrunnerError('NOT_FOUND', `${shownAs} does not exist.`, { cause })
      : new ShowrunnerError('FILE_UNREADABLE', `Cannot read ${shownAs}: ${messageOf(cause)}`, {
          cause,
        });
  }
}
