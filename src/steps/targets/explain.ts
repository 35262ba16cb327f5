import { describeTarget } from '../../demo/step-targets.js';
import type { Target } from '../../demo/target.js';
import type { Act } from '../engine/act.js';
import { StepError } from '../engine/errors.js';
import { ifGone } from '../../dom/protocol.js';
import type { Description } from '../../dom/describe.js';
import { durableTarget } from './durable.js';
import { Found, type Aimed, type Place } from './found.js';

const MOST_MATCHES = 12;
const MOST_CANDIDATES = 5;
/** With this many characters more, a match is a paragraph and no label. */
const LEAST_PROSE = 24;

export function described(act: Act, { kind, words }: Description): string {
  return words ? `${kind} ${act.stage.quote(words)}` : kind;
}

/** The page's address as a demo would write it. */
export function addressOf(act: Act): string {
  const url = act.driver.url;
  const { origin } = new URL(act.stage.options.baseUrl);
  return act.stage.clip(url.startsWith(`${origin}/`) ? url.slice(origin.length) : url, 200);
}

/** A line for each element: what it is, and a target that means it alone. */
export async function listed(
  act: Act,
  elements: Found[],
  narrow = (own: Target): Target => own,
): Promise<string> {
  const lines: string[] = [];
  for (const found of elements) {
    const line = async (): Promise<string> => {
      const ref = act.manner.authoring ? ` [ref=${act.stage.refs.give(found)}]` : '';
      const target = describeTarget(narrow(await durableTarget(act.stage, found)));
      return `\n  ${described(act, await found.probe.describe(found.id))}${ref}: ${target}`;
    };
    lines.push(await line().catch(ifGone('')));
  }
  return lines.join('');
}

export async function ambiguous(
  act: Act,
  { target, field }: Aimed,
  matches: Found[],
): Promise<StepError> {
  const shown = matches.length > MOST_MATCHES ? matches.slice(0, MOST_CANDIDATES) : matches;
  const more = matches.length - shown.length;
  // A click goes to the words that were asked for, which a target for their whole paragraph would lose.
  const { text } = typeof target === 'string' ? {} : target;
  const narrow = (own: Target): Target =>
    text && typeof own === 'object' && (own.text?.length ?? 0) > text.length + LEAST_PROSE
      ? { text, within: own }
      : own;
  return new StepError(
    'TARGET_AMBIGUOUS',
    `${describeTarget(target)} is ambiguous: it matches ${matches.length} visible elements. Use one of these targets, or narrow it with within, has_text or nth:` +
      (await listed(act, shown, narrow)) +
      (more > 0 ? `\n  and ${more} more.` : ''),
    field,
  );
}

async function inOtherFrames(act: Act, place: Place, local: Target): Promise<Found[]> {
  const found: Found[] = [];
  for (const other of await act.top.withFrames()) {
    if (other.frame === place.frame) continue;
    const ids = await other.probe.find(local, false).catch(ifGone([]));
    found.push(...ids.map((id) => new Found(other, id)));
  }
  return found;
}

async function whyMissing(act: Act, place: Place, local: Target): Promise<string> {
  const { probe } = place;
  const query = typeof local === 'string' ? {} : local;
  if (typeof local === 'string' && act.stage.refs.find(local)) {
    return ` A string is a demo id or a selector; write a ref as {ref: ${JSON.stringify(local)}}.`;
  }
  if (query.css !== undefined && !(await probe.isSelector(query.css))) {
    return ` ${JSON.stringify(query.css)} is not a valid CSS selector.`;
  }
  if (query.within !== undefined && (await probe.find(query.within, false)).length === 0) {
    return ` Its container ${describeTarget(query.within)} is missing.${await whyMissing(act, place, query.within)}`;
  }
  const { length } =
    query.nth === undefined ? [] : await probe.find({ ...query, nth: undefined }, false);
  if (length > 0) return ` Without nth it has ${length}, and nth counts from 0.`;
  const elsewhere = await inOtherFrames(act, place, local);
  if (elsewhere.length > 0) {
    return ` It does match in another frame:${await listed(act, elsewhere.slice(0, MOST_CANDIDATES))}`;
  }
  const hidden =
    (await probe.find(local, true)).length > 0
      ? ' It matches only what is hidden: add the step that shows it.'
      : '';
  const nearest = (await probe.nearest(local, MOST_CANDIDATES)).map((id) => new Found(place, id));
  return nearest.length > 0
    ? `${hidden} The nearest are:${await listed(act, nearest)}`
    : hidden || ' Nothing there resembles it.';
}

export async function missing(
  act: Act,
  { target, field }: Aimed,
  { place, local }: { place: Place; local: Target },
): Promise<StepError> {
  const why = await whyMissing(act, place, local).catch(ifGone(''));
  return new StepError(
    'TARGET_MISSING',
    `No visible element matches ${describeTarget(target)} on ${addressOf(act)}.${why}`,
    field,
  );
}

export function notAFrame(act: Act, { target: frame, field }: Aimed): StepError {
  const { foreignFrames } = act.driver.abilities;
  const limit = foreignFrames === true ? '' : ` ${foreignFrames}`;
  return new StepError(
    'TARGET_MISSING',
    `The frame ${describeTarget(frame)} is not an iframe, or has not loaded.${limit}`,
    field,
  );
}

export function blocked({ target, field = 'target' }: Aimed, why: string): StepError {
  return new StepError('TARGET_BLOCKED', `${describeTarget(target)} ${why}`, field);
}

/** The target is there, but the step cannot do its work on it. */
export function unfit({ target, field = 'target' }: Aimed, why: string): StepError {
  return new StepError('STEP_FAILED', `${describeTarget(target)} ${why}`, field);
}
