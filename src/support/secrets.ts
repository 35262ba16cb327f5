import { MASK, maskCredentials, maskSignIns } from './credentials.js';

export { MASK };

const ENTITIES: Record<string, string> = {
  '&': 'amp',
  '<': 'lt',
  '>': 'gt',
  '"': 'quot',
  "'": 'apos',
};

const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
const anyCase = (hex: string): string => hex.replace(/[a-f]/g, (c) => `[${c}${c.toUpperCase()}]`);
const hexOf = (code: number, width: number): string =>
  anyCase(code.toString(16).padStart(width, '0'));

/** The ways in which one character turns up in URLs, form bodies, JSON and HTML. */
function spellingsOf(character: string): string {
  if (/[a-z\d]/i.test(character)) return character;
  const code = character.codePointAt(0) ?? 0;
  const ways = [
    Array.from(new TextEncoder().encode(character), (byte) => `%(?:25)?${hexOf(byte, 2)}`).join(''),
    character
      .split('')
      .map((unit) => `\\\\{1,2}u${hexOf(unit.charCodeAt(0), 4)}`)
      .join(''),
    `&#0*${code};|&#[xX]0*${hexOf(code, 1)};`,
    ENTITIES[character] && `&${ENTITIES[character]};`,
    character === ' ' && '\\+',
    character < ' ' && '\\\\{1,2}[bfnrt]',
    `\\\\{0,3}${literal(character)}`,
  ];
  return `(?:${ways.filter(Boolean).join('|')})`;
}

/** Only scripts that put spaces between their words. */
const LETTER = '[\\p{sc=Latin}\\p{sc=Greek}\\p{sc=Cyrillic}\\d]';
/** An escape such as `%20` or `\n` ends in a letter or a digit, but parts two words. */
const WORD_START = `(?:(?<!${LETTER})|(?<=%(?:25)?[\\da-fA-F]{2}|\\\\[bfnrt]|\\\\u[\\da-fA-F]{4}))`;
/** What turns up inside other words by chance. Masked there, it could be read off what is left. */
const SHORT = /^(?:.{1,7}|\p{L}{8,12})$/su;

/** Servers differ in which characters they escape, so each is matched in all of its spellings. */
function patternOf(value: string): string {
  const isAtEdge = (edge: string): boolean => SHORT.test(value) && RegExp(edge, 'u').test(value);
  return (
    (isAtEdge(`^${LETTER}`) ? WORD_START : '') +
    Array.from(value, spellingsOf).join('') +
    (isAtEdge(`${LETTER}$`) ? `(?!${LETTER})` : '')
  );
}

/** Texts to mask wherever they turn up. */
export class Phrases {
  private readonly values = new Set<string>();
  private pattern?: RegExp;

  add(value: string): void {
    if (value === '' || this.values.has(value)) return;
    this.values.add(value).add(value.trim().replace(/\s+/g, ' ') || value);
    this.pattern = undefined;
  }

  get isEmpty(): boolean {
    return this.values.size === 0;
  }

  foundIn(text: string): boolean {
    return this.hide(text) !== text;
  }

  hide(text: string): string {
    if (this.isEmpty) return text;
    // Longest first, so that one that holds another is hidden whole.
    this.pattern ??= RegExp(
      [...this.values]
        .sort((a, b) => b.length - a.length)
        .map(patternOf)
        .join('|'),
      'gu',
    );
    return text.replace(this.pattern, MASK);
  }
}

/** The values of `${env.DEMO_*}` that a run has read, to keep out of everything it says or writes. */
export class Secrets extends Phrases {
  /** The cast's tokens. A demo may type and show them, so only `mask` hides them. */
  readonly tokens = new Phrases();

  /** Redact before shortening a text: half a secret can no longer be found. */
  redact(text: string): string {
    return maskSignIns(this.hide(text));
  }

  /** For what comes from the app: also without password hashes, tokens and keys in addresses. */
  mask(text: string): string {
    return maskCredentials(this.tokens.hide(this.hide(text)));
  }
}

/** Replaces the password of each `scheme://user:password@host` in a text. */
export function maskUrlPasswords(
  text: string,
  mask: (password: string) => string = () => '***',
): string {
  return text.replace(/(?<=:\/\/[^\s:/]*:)\S+(?=@)/g, mask);
}

/** Shorter values, such as DEMO_MODE=true, turn up by chance. */
const SHORTEST_SECRET = 8;
/** DEMO_URL=http://localhost:3000 is part of every address, and no secret until a demo reads it. */
const ORIGIN = /^https?:\/\/[^/@?]+\/?$/;

/** The `DEMO_*` variables whose values are long enough to be recognised wherever they turn up. */
export function knownSecrets(
  env: Record<string, string | undefined>,
): [name: string, value: string][] {
  return Object.entries(env)
    .flatMap(([name, value = '']): [string, string][] =>
      /^DEMO_\w*$/.test(name) && value.length >= SHORTEST_SECRET && !ORIGIN.test(value)
        ? [[name, value]]
        : [],
    )
    .sort((a, b) => b[1].length - a[1].length);
}
