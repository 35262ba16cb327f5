import type { Faker } from '@faker-js/faker';
import { messageOf } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { Random } from '../values/random.js';

export const RESERVED_DOMAINS = ['example.com', 'example.com', 'example.org', 'example.net'];
/** Parts of Faker that are not modules, and the one whose methods all need arguments. */
const NOT_MODULES = /^(_|rawDefinitions$|definitions$|helpers$)/;

/** Faker makes up domains that may well be somebody's. */
const SAFE_DOMAINS: Record<string, (text: string) => string> = {
  domainName: (text) => text.replace(/\..*/, '.example.com'),
  url: (text) => text.replace(/\.[^/]*/, '.example.com'),
};

async function importLocale(locale: string): Promise<Faker> {
  const { language, region } = new Intl.Locale(locale);
  const home = new Intl.Locale(language).maximize().region;
  // Faker's en_US adds nothing that en lacks, and a project that names it should keep its names.
  const names = [`${language}_${region}`, language, `${language}_${home}`].filter(
    (n) => n !== 'en_US',
  );
  for (const name of names) {
    try {
      return ((await import(`@faker-js/faker/locale/${name}`)) as { faker: Faker }).faker;
    } catch {
      // Faker does not have this one.
    }
  }
  return (await import('@faker-js/faker/locale/en')).faker;
}

/** Faker, drawing from our seeds: its own generator takes longer to seed than a row to insert. */
export class Fakes {
  private loaded: Faker | undefined;
  private random = new Random(0);
  private time = 0;

  /** Takes a tenth of a second, so only a script that has a use for it calls this. */
  async load(locale = 'en'): Promise<this> {
    const shared = await importLocale(locale);
    const randomizer = { next: (): number => this.random.next(), seed(): void {} };
    this.loaded = new (shared.constructor as typeof Faker)({
      locale: shared.rawDefinitions,
      randomizer,
    });
    this.loaded.setDefaultRefDate(() => new Date(this.time));
    return this;
  }

  /** It draws from `random` until this is called again. */
  drawingFrom(random: Random): Faker {
    if (!this.loaded) throw new Error('Faker has not been loaded.');
    this.random = random;
    return this.loaded;
  }

  /** `fake.MODULE.METHOD`, with dates counted from `time`. Throws what to tell the author. */
  call(module: string, method: string, seed: number, time: number): unknown {
    const faker = this.drawingFrom(new Random(seed)) as unknown as Record<
      string,
      Record<string, unknown>
    >;
    const isModule = (name: string): boolean =>
      Object.hasOwn(faker, name) && !NOT_MODULES.test(name);
    const methodsOf = (name: string): string[] =>
      Object.keys(faker[name] ?? {}).filter((key) => typeof faker[name]?.[key] === 'function');
    const owner = isModule(module) ? faker[module] : undefined;
    const run = owner && Object.hasOwn(owner, method) ? owner[method] : undefined;
    if (typeof run !== 'function') {
      const modules = Object.keys(faker).filter(isModule);
      const paths = modules.flatMap((name) => methodsOf(name).map((key) => `fake.${name}.${key}`));
      const hint =
        didYouMean(`fake.${module}.${method}`, paths) ||
        ` It has ${(owner ? methodsOf(module) : modules).join(', ')}.`;
      throw new Error(`Faker has no ${module}.${method}.${hint}`);
    }
    this.time = time;
    try {
      const value: unknown = run();
      return (module === 'internet' && SAFE_DOMAINS[method]?.(String(value))) || value;
    } catch (cause) {
      const reason = messageOf(cause).split('\n')[0];
      throw new Error(
        `fake.${module}.${method} gives nothing without arguments, or in this locale: ${reason}`,
        { cause },
      );
    }
  }
}
