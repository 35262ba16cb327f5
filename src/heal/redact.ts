import { createHash } from 'node:crypto';
import { typedBy } from '../demo/traits.js';
import type { Company, Portrait } from '../dom/portraits/portrait.js';
import type { Demo } from '../demo/demo.js';
import type { Secrets } from '../support/secrets.js';

/**
 * A portrait that is safe to keep. Its name, ids, titles and page are cleared of secrets and of
 * what the demo types. All other texts are only ever compared whole, so they are digests.
 */
export interface RedactedPortrait extends Portrait {
  /** The page's path, with a star for each part that may vary. */
  page: string;
}

/** What was noted about an element when its step last passed. */
export type Note = RedactedPortrait & Company;

const LONGEST_TEXT = 100;
/** A shorter text would turn up inside other words. */
const SHORTEST_TYPED = 3;

export function digest(text: string): string {
  return text && createHash('sha256').update(text).digest('base64url').slice(0, 10);
}

function routeOf(url: string): string {
  const { pathname, hash } = new URL(url);
  return (pathname + (/^#!?\//.test(hash) ? hash.replace(/\?.*/, '') : '')).replace(
    /[^/]*\d[^/]*|[^/]{25,}/g,
    '*',
  );
}

/** Redacts the portraits of one demo. */
export class Redactor {
  private readonly typed: string[];

  constructor(
    demo: Demo,
    private readonly secrets: Secrets,
  ) {
    this.typed = [...demo.setup, ...demo.steps]
      .flatMap((step) => typedBy(step)?.split('\n') ?? [])
      .map((text) => text.trim().replace(/\s+/g, ' '))
      .filter((text) => text.length >= SHORTEST_TYPED)
      .sort((a, b) => b.length - a.length);
  }

  redact(portrait: Portrait, url: string): RedactedPortrait {
    const { name, look, hint, ids, address, titles, record, nearby, neighbours } = portrait;
    return {
      ...portrait,
      page: this.plain(routeOf(this.secrets.redact(url))),
      name: this.plain(name),
      ids: ids.map(this.plain),
      titles: titles.map(this.plain),
      heading: this.sealed(portrait.heading),
      look: this.sealed(look),
      hint: hint && this.sealed(hint),
      address: address && this.sealed(address),
      record: record.map(this.sealed),
      nearby: this.sealed(nearby),
      neighbours: [this.sealed(neighbours[0]), this.sealed(neighbours[1])],
    };
  }

  note(portrait: Portrait & Company, url: string): Note {
    return {
      ...this.redact(portrait, url),
      known: portrait.known.map(this.sealed),
      rivals: portrait.rivals.map(this.sealed),
      soleIds: portrait.soleIds.map(this.plain),
      keys: portrait.keys.map(this.sealed),
    };
  }

  /** Two typed texts must stay different, so each becomes one word of its own. */
  private readonly plain = (text: string): string =>
    this.typed
      .reduce(
        (rest, typed) =>
          rest.replaceAll(
            typed,
            `‹${digest(typed)
              .toLowerCase()
              .replace(/[^a-z]/g, '')}›`,
          ),
        this.secrets.redact(text),
      )
      .slice(0, LONGEST_TEXT);

  private readonly sealed = (text: string): string => digest(this.secrets.redact(text));
}
