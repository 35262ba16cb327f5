export const MASK = '••••••';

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

/** The values of `${env.DEMO_*}` that a run has read, to keep out of everything it says or writes. */
export class Secrets {
  private readonly values = new Set<string>();
  private pattern?: RegExp;

  add(value: string): void {
    if (value === '' || this.values.has(value)) return;
    this.values.add(value).add(value.trim().replace(/\s+/g, ' ') || value);
    // Longest first, so that a secret that holds another is hidden whole. Servers differ in which
    // characters they escape, so each is matched in all of its spellings.
    const patterns = [...this.values]
      .sort((a, b) => b.length - a.length)
      .map((it) => Array.from(it, spellingsOf).join(''));
    this.pattern = new RegExp(patterns.join('|'), 'g');
  }

  get isEmpty(): boolean {
    return this.pattern === undefined;
  }

  foundIn(text: string): boolean {
    return this.pattern !== undefined && text.search(this.pattern) >= 0;
  }

  /** Redact before shortening a text: half a secret can no longer be found. */
  redact(text: string): string {
    return this.pattern ? text.replace(this.pattern, MASK) : text;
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
