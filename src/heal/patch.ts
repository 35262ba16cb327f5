import { readFile, realpath, stat } from 'node:fs/promises';
import { createTwoFilesPatch } from 'diff';
import iconv from 'iconv-lite';
import { withTarget } from '../demo/step-targets.js';
import type { Demo } from '../demo/demo.js';
import { parseDemo } from '../demo/parse.js';
import type { Step } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import type { DemoFile } from '../project/demos.js';
import { ShowrunnerError } from '../support/errors.js';
import { decodeText, encodingOf } from '../support/read-text.js';
import { writeAtomic } from '../support/write-atomic.js';
import type { Repair } from './healer.js';
import { keyOf, usesOf } from './lock.js';
import { spliced, splicesFor, type Splice } from './splice.js';

const LINE_BREAK = /\r+\n|\r|\n/g;

/** A demo's file with its repairs made, not yet on disk. */
export interface Patch {
  file: DemoFile;
  diff: string;
  /** Writes it, unless the file has changed since it was read. */
  apply(): Promise<void>;
}

function refusal(why: string): ShowrunnerError {
  return new ShowrunnerError('WRITE_FAILED', why);
}

/** A demo in a form that does not depend on how its targets are spelled. */
function gistOf(demo: Demo, repairs: Repair[] = []): string {
  const plain = (target: Target): Target => {
    if (typeof target === 'string') return target;
    const { within, frame, ...rest } = target;
    const alone = Object.keys(target).length === 1 ? (target.demo_id ?? target.css) : undefined;
    return alone ?? { ...rest, within: within && plain(within), frame: frame && plain(frame) };
  };
  const lists: Record<string, Step[]> = { setup: [...demo.setup], steps: [...demo.steps] };
  for (const { at, field, target } of [
    ...usesOf(demo),
    ...repairs.map((it) => ({ ...it, target: it.mended })),
  ]) {
    const list = lists[at.section]!;
    list[at.index] = withTarget(list[at.index]!, field, keyOf(plain(target)));
  }
  return JSON.stringify({ ...demo, ...lists });
}

/** The same changes in a text whose lines are indented otherwise than they were read: with tabs. */
function reindented(splices: Splice[], read: string, written: string): Splice[] {
  const lines = written.split('\n');
  const offset = (at: number): number => {
    const line = read.slice(0, at).split('\n').length;
    const rest = /[^\n]*/.exec(read.slice(at))![0].length;
    const end = lines.slice(0, line).join('\n').length;
    return end - Math.min(rest, lines[line - 1]!.length);
  };
  return splices.map(({ start, end, text }) => ({ start: offset(start), end: offset(end), text }));
}

/** The same changes in the text as it is on disk, with its byte-order mark and its own line breaks. */
function inRaw(raw: string, splices: Splice[]): Splice[] {
  const mark = /^\uFEFF*/.exec(raw)![0].length;
  const breaks = [...raw.matchAll(LINE_BREAK)];
  const offset = (at: number): number =>
    breaks.reduce(
      (moved, { 0: text, index }) => (index < moved ? moved + text.length - 1 : moved),
      at + mark,
    );
  return splices.map(({ start, end, text }) => {
    const lineBreak =
      (breaks.find(({ index }) => index >= offset(start)) ?? breaks.at(-1))?.[0] ?? '\n';
    return { start: offset(start), end: offset(end), text: text.replaceAll('\n', lineBreak) };
  });
}

function splicedBytes(bytes: Buffer, { source }: DemoFile, splices: Splice[]): Buffer {
  const wanted = spliced(source.text, splices);
  const encoding = encodingOf(bytes, source.file);
  const raw = iconv.decode(bytes, encoding, { stripBOM: false });
  const result = iconv.encode(spliced(raw, inRaw(raw, splices)), encoding);
  if (decodeText(result, source.file) === wanted) return result;
  throw refusal(
    `The encoding of ${source.file} cannot hold the new target. Save the file as UTF-8.`,
  );
}

/** Throws if the file cannot take the repairs without a change to anything else. */
export function patchFor(file: DemoFile, repairs: Repair[]): Patch {
  const { file: name, text: before } = file.source;
  const splices = reindented(splicesFor(file.yaml, repairs), file.yaml.source.text, before);
  const source = { file: name, text: spliced(before, splices) };
  let parsed;
  try {
    parsed = parseDemo(source);
  } catch {
    // Refused below.
  }
  if (!parsed || gistOf(parsed.demo) !== gistOf(file.demo, repairs)) {
    throw refusal(
      `${name}: not healed: the target cannot be rewritten alone. Does it share a YAML anchor with another step?`,
    );
  }
  const headerOptions = { includeIndex: false, includeUnderline: false, includeFileHeaders: true };
  return {
    file: { ...file, ...parsed, source },
    diff: createTwoFilesPatch(`a/${name}`, `b/${name}`, before, source.text, undefined, undefined, {
      context: 2,
      headerOptions,
    }).trimEnd(),
    async apply() {
      // A link is followed rather than replaced.
      const real = await realpath(file.file).catch(() => file.file);
      const bytes = await readFile(real).catch(() => undefined);
      if (!bytes || decodeText(bytes, name) !== before)
        throw refusal(`${name} changed during the check. Run it again.`);
      await writeAtomic(real, splicedBytes(bytes, file, splices), {
        mode: (await stat(real)).mode,
      });
    },
  };
}
