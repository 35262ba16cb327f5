import { readStep } from './parse-step.js';

const TARGET_KEYS =
  'role name label placeholder test_id demo_id css ref within has_text frame nth'.split(' ');
/** Other tools' words for a step's field. */
const SYNONYMS: Record<string, Record<string, string>> = {
  type: { value: 'text' },
  fill: { value: 'text' },
  select: { value: 'option', values: 'option', options: 'option', text: 'option', label: 'option' },
  upload: { file: 'files', path: 'files', paths: 'files' },
  press: { keys: 'key' },
};
/** The steps in which `text` is what to write or to find, and so no part of the target. */
const OWN_TEXT = ['type', 'fill', 'expect'];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function* readingsOf(kind: string, value: Record<string, unknown>): Generator<unknown> {
  const isOfTarget = (key: string): boolean =>
    !('target' in value) &&
    (TARGET_KEYS.includes(key) || (key === 'text' && !OWN_TEXT.includes(kind)));
  const entries = Object.entries(value);
  const target = entries.filter(([key]) => isOfTarget(key));
  const rest = entries
    .filter(([key]) => !isOfTarget(key))
    .map(([key, field]) => [SYNONYMS[kind]?.[key] ?? key, field] as const);
  const fields = Object.fromEntries(rest);
  if (Object.keys(fields).length < rest.length) return;
  yield target.length > 0 ? { target: Object.fromEntries(target), ...fields } : fields;
  // As the single-step tools take it: {goto: {url}}, {wait: {ms}}, {subtitle: {text}}.
  const [only, another] = entries;
  if (only && !another && /^(goto url|wait ms|subtitle text)$/.test(`${kind} ${only[0]}`))
    yield only[1];
}

/**
 * A step as an agent may well write it, in file syntax: `{expect: {role, name}}` gets its `target`.
 * What is right already, or has no one meaning, stays as it is.
 */
export function respelled(input: unknown): unknown {
  const [entry, extra] = isObject(input) && readStep(input).flaws ? Object.entries(input) : [];
  if (!entry || extra || !isObject(entry[1])) return input;
  const steps = [...readingsOf(entry[0], entry[1])].map((value) => ({ [entry[0]]: value }));
  return steps.find((step) => !readStep(step).flaws) ?? input;
}
