import { createHash } from 'node:crypto';
import type { Demo } from '../demo/demo.js';
import { interpolate, mapText, withoutRunId, type Values } from '../demo/interpolate.js';
import { targetsOf } from '../demo/step-targets.js';
import type { Step } from '../demo/steps.js';
import { typedBy } from '../demo/traits.js';
import { inline } from '../demo/yaml/write.js';
import type { Company, Portrait } from '../dom/portraits/portrait.js';
import { isStableName } from '../dom/stable-names.js';
import type { Secrets } from '../support/secrets.js';
import { ROW_ID, routeOf, timeless } from './steady.js';
import { meaningOf } from './wording.js';

/**
 * A portrait that is safe to keep. Its name, ids, titles and page are cleared of secrets, times, row
 * ids and what the demo types. All other texts are only ever compared whole, so they are digests.
 */
export interface RedactedPortrait extends Portrait {
  /** The page's path, with a star for each part that may vary. */
  page: string;
}

/** What was noted about an element when its demo was last approved. */
export type Note = RedactedPortrait & Company;

export const MARK_LENGTH = 6;
const LONGEST = { name: 100, message: 160 };
/** A shorter text would turn up inside other words. */
const SHORTEST_TYPED = 3;
/** A lock file names this many of the elements around, and this many of those that read alike. */
const MOST = { near: 10, alike: 20, rivals: 24 };

export function describeElement({ role, name }: Pick<Portrait, 'role' | 'name'>): string {
  return name ? `${role} ${JSON.stringify(name)}` : role;
}

export function digest(text: string): string {
  return text && createHash('sha256').update(text).digest('base64url').slice(0, 10);
}

export function markOf(text: string): string {
  return digest(text).slice(0, MARK_LENGTH);
}

/** Two texts that are hidden must stay different, so each becomes one word of its own. */
const wordFor = (text: string): string =>
  digest(text)
    .toLowerCase()
    .replace(/[^a-z]/g, '');

const isTimeless = (text: string): boolean => timeless(text) === text;

/** Makes what the app showed in one demo fit for a lock file. */
export class Redactor {
  /** What the demo types, as its file has it. */
  private readonly written: string[];
  private filled?: { cast: unknown; typed: Map<string, string> };

  constructor(
    demo: Demo,
    private readonly values: Values,
  ) {
    this.written = [...demo.setup, ...demo.steps].flatMap((step) =>
      step.kind === 'dialog' && typeof step.answer === 'object'
        ? step.answer.text
        : (typedBy(step)?.split('\n') ?? []),
    );
  }

  get secrets(): Secrets {
    return this.values.secrets;
  }

  redact(portrait: Portrait, url: string): RedactedPortrait {
    const { name, look, hint, ids, address, titles, record, nearby, neighbours } = portrait;
    return {
      ...portrait,
      page: this.route(url),
      name: this.plain(name),
      ids: ids.map((id) => this.untyped(id)),
      titles: titles.map(this.plain),
      heading: this.sealed(timeless(portrait.heading).replace(ROW_ID, '0')),
      look: this.sealed(look),
      hint: hint && this.sealed(hint),
      address: address && !/\d/.test(address) ? this.sealed(address) : undefined,
      record: record.filter(isTimeless).map(this.sealed),
      nearby: this.sealed(nearby),
      neighbours: [this.sealed(neighbours[0]), this.sealed(neighbours[1])],
    };
  }

  note(portrait: Portrait & Company, url: string): Note {
    const seen = this.redact(portrait, url);
    const { known, neighbours, listed, sort } = portrait;
    const at = Math.max(...neighbours.map((look) => known.indexOf(look)));
    const from = Math.max(0, Math.min(at - MOST.near / 2, known.length - MOST.near));
    const near = this.sealedSet(known.slice(from, from + MOST.near));
    const chosen = (ids: string[]): string[] =>
      ids.filter(isStableName).map((id) => this.untyped(id));
    return {
      ...seen,
      ids: chosen(portrait.ids),
      soleIds: listed ? chosen(portrait.soleIds) : [],
      classes: sort === 'text' || sort === 'box' ? seen.classes : [],
      record: listed ? seen.record : seen.record.slice(0, 1),
      keys: listed ? portrait.keys.filter(isTimeless).map(this.sealed) : [],
      known: [...new Set([...near, ...this.alike(portrait)])].sort(),
      rivals: this.sealedSet(portrait.rivals.slice(0, MOST.rivals)),
    };
  }

  /** The marks of the others on its page that healing could take for it, by their words. */
  alike({ name, ids, known }: Portrait & Company): string[] {
    const own = new Set([name, ...ids].flatMap(meaningOf));
    const alike = known.filter((text) => meaningOf(text).some((word) => own.has(word)));
    return this.sealedSet(alike.sort((a, b) => a.length - b.length).slice(0, MOST.alike));
  }

  route(url: string): string {
    const route = routeOf(url, [...this.typed.keys()]);
    return this.secrets.mask(route);
  }

  /** An error's message, the same in each run that throws it. */
  readonly message = (text: string): string =>
    timeless(this.untyped(text.replace(/https?:\/\/[^\s'")]+/g, (url) => this.route(url))))
      .replace(ROW_ID, '0')
      .replace(/[\w-]*\d[\w-]*/g, '0')
      .slice(0, LONGEST.message);

  /** A step for a reader of the lock file: its kind, and what it is aimed at. */
  label(step: Step): string {
    const hide = (text: string): string => this.untyped(text, () => '…').replace(ROW_ID, '…');
    const aims = targetsOf(step).map(({ target }) => inline(mapText(target, hide)));
    if (step.kind === 'press') aims.push(step.keys);
    if (step.kind === 'goto')
      aims.push(
        this.route(new URL(step.url.replace(/^\w+:\/\/[^/]*|^\/+(?=\/)/, ''), 'http://app').href),
      );
    return [step.kind, ...aims].join(' ');
  }

  /** Each text as it is typed, the longest first, with its spelling in the file. */
  private get typed(): Map<string, string> {
    const tidy = (text: string): string => text.trim().replace(/\s+/g, ' ');
    const filledIn = (text: string): string => {
      try {
        return interpolate(text, this.values);
      } catch {
        // Its step has yet to come.
        return text;
      }
    };
    const { cast } = this.values;
    if (this.filled?.cast === cast) return this.filled.typed;
    const typed = new Map(
      this.written
        .map((text): [string, string] => [tidy(filledIn(text)), tidy(text)])
        .filter(([text]) => text.length >= SHORTEST_TYPED)
        .sort(([a], [b]) => b.length - a.length),
    );
    return (this.filled = { cast, typed }).typed;
  }

  private untyped(text: string, shown = (written: string) => `‹${wordFor(written)}›`): string {
    const cleared = [...this.typed].reduce(
      (rest, [typed, written]) => rest.replaceAll(typed, () => shown(written)),
      this.secrets.mask(text),
    );
    return withoutRunId(cleared, this.values.runId, '‹run›');
  }

  private readonly plain = (text: string): string =>
    timeless(this.untyped(text))
      .replace(ROW_ID, (id) => `‹#${wordFor(id)}›`)
      .slice(0, LONGEST.name);

  private readonly sealed = (text: string): string =>
    isTimeless(text) ? markOf(withoutRunId(this.secrets.mask(text), this.values.runId)) : '';

  private sealedSet(texts: string[]): string[] {
    return [...new Set(texts.map(this.sealed))].filter(Boolean).sort();
  }
}
