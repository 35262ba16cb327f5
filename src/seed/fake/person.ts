import { mix, Random } from '../values/random.js';
import { RESERVED_DOMAINS, type Fakes } from './faker.js';

const FAMILY_NAME_FIRST = /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]+$/u;
const SPELT_OUT: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
};

/** Lower-case ASCII words, joined by `joint`. */
export function slugOf(text: string, joint = '-'): string {
  let plain = text.toLowerCase();
  if (/\P{ASCII}/u.test(plain)) {
    plain = plain.normalize('NFD').replace(/\P{ASCII}/gu, (letter) => SPELT_OUT[letter] ?? '');
  }
  return (plain.replaceAll("'", '').match(/[a-z\d]+/g) ?? []).join(joint);
}

/** Someone whose name, email and username go together. */
export class Person {
  /** The methods of Faker that a person answers for. */
  static readonly TRAITS = new Map<string, (person: Person) => string>([
    ['person.firstName', (person) => person.first],
    ['person.lastName', (person) => person.last],
    ['person.fullName', (person) => person.name],
    ['internet.email', (person) => person.email],
    ['internet.exampleEmail', (person) => person.email],
    ['internet.username', (person) => person.username],
  ]);

  readonly first: string;
  readonly last: string;

  constructor(
    private readonly fakes: Fakes,
    private readonly seed: number,
    known: { first?: string; last?: string } = {},
  ) {
    const random = new Random(mix(seed, 101));
    const sex = random.next() < 0.5 ? 'female' : 'male';
    const { person } = fakes.drawingFrom(random);
    const [first, last] = [person.firstName(sex), person.lastName(sex)];
    this.first = known.first ?? first;
    this.last = known.last ?? last;
  }

  get name(): string {
    const { first, last } = this;
    return FAMILY_NAME_FIRST.test(first + last) ? `${last} ${first}` : `${first} ${last}`.trim();
  }

  get email(): string {
    return `${this.handle('.')}@${new Random(mix(this.seed, 102)).of(RESERVED_DOMAINS)}`;
  }

  get username(): string {
    return this.handle('_');
  }

  private handle(joint: string): string {
    const parts = [this.first, this.last].map((part) => slugOf(part, '')).filter(Boolean);
    if (parts.length > 0) return parts.join(joint);
    // Faker can write other alphabets in Latin letters.
    const { internet } = this.fakes.drawingFrom(new Random(this.seed));
    return slugOf(internet.username({ firstName: this.first, lastName: this.last }), joint);
  }
}
