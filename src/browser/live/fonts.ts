import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { FONT_FILES } from '../../overlay/look.js';
import type { Greeting } from '../../player/live/remote.js';

const BEYOND_LATIN = /[\u0100-\u052f\u1e00-\u1eff]/;

/** The bundled font's files that the texts so far have needed. Every page load is sent them. */
export class PageFonts {
  readonly loaded: Greeting['fonts'] = [];

  /** Answers with the files that this text adds. */
  cover(text: string): Greeting['fonts'] {
    const needed = FONT_FILES.filter(
      ({ family }) => BEYOND_LATIN.test(text) || /latin$/.test(family),
    );
    const added = needed.slice(this.loaded.length).map(({ family, weight, module }) => {
      const file = createRequire(import.meta.url).resolve(module);
      return { family, weight, base64: readFileSync(file, 'base64') };
    });
    this.loaded.push(...added);
    return added;
  }
}
