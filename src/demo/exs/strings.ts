/** A piece of the file, by string offsets, and what is wrong with it. */
export interface Fault {
  start: number;
  end: number;
  message: string;
}

export interface StringLiteral {
  end: number;
  value: string;
  /** Why the value is not what Elixir would make of it. It matters only inside the list of steps. */
  fault?: Fault;
}

const OPENING = /(?:~([a-z]|[A-Z][A-Z\d]*))?("""|'''|["'/|([{<])/y;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };
const ESCAPE = /(?:\\x\p{AHex}{1,2})+|\\[xu]\{\p{AHex}{1,6}\}|\\u\p{AHex}{4}|\\[^]/uy;
const NAMED: Record<string, string> = {
  0: '\0',
  a: '\x07',
  b: '\b',
  d: '\x7f',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  s: ' ',
  t: '\t',
  v: '\v',
  '\n': '',
};

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The text that an escape stands for, or undefined if it stands for none. */
function unescape(escape: string): string | undefined {
  const letter = escape.slice(1);
  if (!/^[xu]/.test(letter)) return NAMED[letter] ?? letter;
  const numbers = (escape.match(/\p{AHex}+/gu) ?? []).map((digits) => parseInt(digits, 16));
  const [code] = numbers;
  if (code === undefined) return undefined;
  if (/^(u|x\{)/.test(letter)) {
    const isSurrogate = code >= 0xd800 && code <= 0xdfff;
    return isSurrogate || code > 0x10ffff ? undefined : String.fromCodePoint(code);
  }
  // `\xNN` is a byte, so it takes two of them to spell "é".
  try {
    const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    return decoder.decode(Uint8Array.from(numbers));
  } catch {
    return undefined;
  }
}

/** Where the `#{...}` at `start` ends. It may hold quotes, which do not close the string. */
function interpolationEnd(text: string, start: number): number {
  let depth = 0;
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at + 1;
  }
  return text.length;
}

interface Body {
  from: number;
  /** Whether the text closes at an offset. */
  closesAt(at: number): boolean;
  closer: string;
  /** As in `~S`: no escapes but for the closer, and no interpolation. */
  raw: boolean;
  /** How much of each line's indentation a heredoc drops. */
  indent: number;
}

function readBody(text: string, { from, closesAt, closer, raw, indent }: Body): StringLiteral {
  let [at, value] = [from, ''];
  let fault: Fault | undefined;
  while (at < text.length && !closesAt(at)) {
    if (text[at - 1] === '\n') {
      const limit = at + indent;
      while (at < limit && /[ \t\u00a0]/.test(text[at] ?? '')) at++;
    }
    const start = at;
    const escape = matchAt(ESCAPE, text, at)?.[0];
    if (text.startsWith(`\\${closer}`, at)) {
      value += closer;
      at += closer.length + 1;
    } else if (escape) {
      const meaning = raw ? escape : unescape(escape);
      value += meaning ?? '';
      at += escape.length;
      const message = 'this escape is not a character. Write it as in \\u00e9 or \\u{1F600}.';
      if (meaning === undefined) fault ??= { start, end: at, message };
    } else if (!raw && text.startsWith('#{', at)) {
      at = interpolationEnd(text, at);
      const message = '#{...} needs Elixir to run. Write the text out, or \\#{ for a plain #{.';
      fault ??= { start, end: at, message };
    } else {
      value += text[at++];
    }
  }
  return { end: at, value, fault };
}

/** A heredoc runs from the next line to the one that starts with its closer. */
function heredocBody(text: string, after: number, closer: string): Omit<Body, 'raw'> | undefined {
  const rest = matchAt(/[^\S\n]*\n/y, text, after);
  if (!rest) return undefined;
  const from = after + rest[0].length;
  const last = matchAt(new RegExp(`(?<=\\n)[ \\t\\u00a0]*(?=${closer})`, 'g'), text, from);
  if (!last) return undefined;
  return { from, closer, closesAt: (at) => at >= last.index, indent: last[0].length };
}

/**
 * Reads the string, heredoc, charlist or sigil that starts at an offset.
 * @returns Undefined if none starts there, and `'unclosed'` if it never ends.
 */
export function readString(text: string, start: number): StringLiteral | 'unclosed' | undefined {
  const [opening, sigil, opener = ''] = matchAt(OPENING, text, start) ?? [];
  if (!opening || (!sigil && !/["']/.test(opener))) return undefined;
  const closer = CLOSERS[opener] ?? opener;
  const from = start + opening.length;
  const body =
    closer.length === 3
      ? heredocBody(text, from, closer)
      : { from, closer, closesAt: (at: number) => text[at] === closer, indent: 0 };
  if (!body) return 'unclosed';

  const literal = readBody(text, { ...body, raw: /^[A-Z]/.test(sigil ?? '') });
  if (!text.startsWith(closer, literal.end + body.indent)) return 'unclosed';
  const end = literal.end + body.indent + closer.length;
  // A missing quote makes the next line's opening quote look like this text's end.
  const runsOn = !sigil && closer === '"' && text.slice(start, end).includes('\n');
  if (runsOn && /[^\s,;)\]}<|]/.test(text[end] ?? '')) return 'unclosed';
  const isText = sigil ? /^s$/i.test(sigil) : opener.startsWith('"');
  const message = `${sigil ? `~${sigil}` : 'a charlist'} is not text. Use double quotes.`;
  return { ...literal, end, fault: isText ? literal.fault : { start, end, message } };
}
