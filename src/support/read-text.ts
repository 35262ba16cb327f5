import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import { ShowrunnerError, messageOf, systemCode } from './errors.js';
import { decodeAs, likelyEncodings } from './legacy-encodings.js';
import type { Source } from './problems.js';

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

/** Real UTF-8 beside invalid bytes: any single reading would garble some of it. */
function holdsUtf8(bytes: Buffer, likely: string): boolean {
  if (bytes.toString('hex', 0, 3) === 'efbbbf') return true;
  const runs = bytes.toString('latin1').match(/[\x80-\xff]+/g) ?? [];
  const texts = runs.map((run) => Buffer.from(run, 'latin1').toString());
  if (likely === 'Windows-1252') return texts.some((text) => SURELY_UTF8.test(text));
  // In other scripts a short word is valid UTF-8 now and then, but not one word in three.
  const valid = texts.filter((text) => !text.includes('\uFFFD') && SURELY_UTF8.test(text));
  return valid.length * 3 >= runs.length || valid.some((text) => Buffer.byteLength(text) > 11);
}

function refuse(file: string, text: string, at: number, reason: string): never {
  const before = text.slice(0, at).split(/\r\n?|\n/);
  const place = `${file}:${before.length}:${(before.at(-1)?.length ?? 0) + 1}`;
  throw new ShowrunnerError('FILE_UNREADABLE', `${place}: ${reason}`);
}

/** The encoding that a file is in. Throws where that is not clear. */
export function encodingOf(bytes: Buffer, file: string): string {
  const unicode = wideEncoding(bytes) ?? (isUtf8(bytes) && 'utf-8');
  if (unicode) return unicode;
  const [likely, rival] = likelyEncodings(bytes);
  const { name, writes } = likely!;
  if (holdsUtf8(bytes, name)) {
    const text = bytes.toString();
    const reason = 'this file mixes UTF-8 with another encoding. Save it as UTF-8.';
    refuse(file, text, text.indexOf('\uFFFD'), reason);
  }
  const text = decodeAs(bytes, name);
  if (!rival && !text.includes('\uFFFD')) return name;
  const doubt = rival
    ? `though it could be ${rival.name} (${rival.writes})`
    : 'but for a character here';
  return refuse(
    file,
    text,
    text.search(rival ? /\P{ASCII}/u : /\uFFFD/),
    `this file is not UTF-8. It looks like ${name} (${writes}), ${doubt}. Save it as UTF-8: in VS Code, "Reopen with Encoding" and then "Save with Encoding"; in a shell, iconv -f ${name.replace('Windows-', 'CP')} -t UTF-8.`,
  );
}

/** Text as editors save it: in Unicode or a legacy encoding, with any line ending. */
export function decodeText(data: Uint8Array, file: string): string {
  const bytes = Buffer.from(data);
  const encoding = encodingOf(bytes, file);
  return (encoding === 'utf-8' ? bytes.toString() : decodeAs(bytes, encoding))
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
