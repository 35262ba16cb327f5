import { escapeText, interpolate, mapText, type Values } from '../demo/interpolate.js';
import type { Target } from '../demo/target.js';
import { generalize } from '../seed/generalize.js';

const PLACEHOLDER = /(?<!\$)\$\{(?:seed|env|demo)\.[^{}]+\}/g;

/**
 * A target that was read off the page, as a file should hold it. What the old target took from the
 * seed or the environment, the new one takes from there too: the next run may give it another value.
 */
export function withPlaceholders(found: Target, old: Target, values: Values): Target {
  const spelled = new Map<string, string>();
  const placeholders = new Map<string, string>();
  mapText(old, (text) => {
    spelled.set(interpolate(text, values), text);
    for (const [placeholder] of text.matchAll(PLACEHOLDER)) {
      placeholders.set(escapeText(interpolate(placeholder, values)), placeholder);
    }
    return text;
  });
  const known = [...placeholders.keys()].filter(Boolean).sort((a, b) => b.length - a.length);
  const whole = (value: string): string =>
    `(?<![\\p{L}\\p{N}])${value.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}(?![\\p{L}\\p{N}])`;
  const pattern = new RegExp(known.map(whole).join('|') || '(?!)', 'gu');
  const origins = { seed: { cast: values.cast, tables: {} }, env: values.env };
  return mapText(
    found,
    (text, key = 'target') =>
      spelled.get(text) ??
      generalize(
        escapeText(text).replace(pattern, (value) => placeholders.get(value) ?? value),
        origins,
        key,
      ),
  );
}
