import { z } from 'zod';
import { parseOrRefuse } from '../support/validate.js';
import { DEFAULT_VIEWPORT, DEMO_VERSION, type Demo } from './demo.js';
import { HEADER_KEYS, type Header, type HeaderKey, type HeaderName } from './header.js';
import { numeric } from './values.js';
import { deviceOf } from './visitor.js';

type Data = Record<string, unknown>;

export const headerEntries = Object.entries(HEADER_KEYS) as [HeaderName, HeaderKey][];

const fieldOf = (name: string): keyof Demo =>
  name.replace(/_(.)/g, (_all, letter: string) => letter.toUpperCase()) as keyof Demo;

const keys = Object.fromEntries(
  headerEntries.map(([name, { schema, meaning }]) => [name, schema.nullish().describe(meaning)]),
);

/** A demo file's keys. Its steps are read one by one, so that every faulty one is reported. */
export const fileSchema = z.strictObject({
  version: numeric(z.int().min(1).max(DEMO_VERSION))
    .optional()
    .describe('The version of the file format.'),
  ...keys,
  setup: z
    .array(z.unknown())
    .nullish()
    .describe('Steps done off camera, at full speed, before `start_at`.'),
  steps: z
    .array(z.unknown(), { error: 'expected a list of steps, each starting with "- "' })
    .describe('What the audience sees.'),
});

/** The demo with these checked keys, and the defaults for the rest. */
export function demoWith(header: Data, { setup, steps }: Pick<Demo, 'setup' | 'steps'>): Demo {
  const given = headerEntries.flatMap(([name]) =>
    header[name] == null ? [] : [[fieldOf(name), header[name]]],
  );
  const viewport = deviceOf((header as Header).device)?.viewport ?? DEFAULT_VIEWPORT;
  return { startAt: '/', viewport, ...Object.fromEntries(given), setup, steps };
}

/** The keys that a demo's file has. A size that equals its default is left out. */
export function headerOf(demo: Demo): Header {
  const header: Data = Object.fromEntries(
    headerEntries.map(([name]) => [name, demo[fieldOf(name)]]),
  );
  const usual = demoWith({ ...header, viewport: undefined }, demo).viewport;
  const isUsual = demo.viewport.width === usual.width && demo.viewport.height === usual.height;
  return { ...header, viewport: isUsual ? undefined : demo.viewport };
}

const isObject = (value: unknown): value is Data =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Objects merge by key, at any depth. `null` removes a key, and an object goes with its last key. */
function merged(old: unknown, change: unknown): unknown {
  if (!isObject(change)) return change;
  const before = isObject(old) ? old : {};
  const changed = Object.entries(change).map(([name, value]) => [
    name,
    merged(before[name], value),
  ]);
  const entries = Object.entries({ ...before, ...Object.fromEntries(changed) });
  const left = entries.filter(([, value]) => value != null);
  return left.length === 0 && entries.length > 0 ? null : Object.fromEntries(left);
}

/** A demo with keys changed as a caller wrote them. Throws a USAGE error for a faulty one. */
export function withKeys(demo: Demo, changes: Data): Demo {
  const header: Data = headerOf(demo);
  const given = Object.entries(changes)
    .filter(([, change]) => change !== undefined)
    .map(([name, change]) => [name, merged(header[name], change)]);
  const checked = parseOrRefuse(z.strictObject(keys), Object.fromEntries(given));
  return demoWith({ ...header, ...checked }, demo);
}

/** Whether two demos differ in a key that the page depends on. */
export function differOnPage(one: Demo, other: Demo): boolean {
  const said = (demo: Demo, name: HeaderName): string => JSON.stringify(demo[fieldOf(name)]);
  return headerEntries.some(
    ([name, { replays }]) => replays && said(one, name) !== said(other, name),
  );
}
