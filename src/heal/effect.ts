import { isCaused, type Exchange } from '../browser/witness.js';
import type { Step } from '../demo/steps.js';
import { mayWrite, typedBy } from '../demo/traits.js';
import type { Reaction } from '../dom/reaction.js';
import type { Redactor } from './redact.js';
import { writeOf } from './writes.js';

/** What a step was seen to do. Its addresses and messages are still as the app had them. */
export interface Observation {
  /** The address before and after. */
  from: string;
  url: string;
  /** Those to the app that the demo does not call noise. */
  exchanges: Exchange[];
  opened: string[];
  reaction: Reaction;
  /** The app's own uncaught errors. More may come until the next step acts. */
  errors(): string[];
}

/** What a step did, as a lock file has it. */
export interface Effect {
  /** The route that it led to. */
  to?: string;
  opens?: string[];
  writes?: string[];
  /** The page changed where it stood. */
  changes?: true;
  throws?: string[];
}

const listOf = (texts: string[]): string[] | undefined =>
  texts.length > 0 ? [...new Set(texts)].sort() : undefined;

/** An anchor alone is no other place: pages move it as they scroll. */
const placeOf = (url: string): string => url.replace(/#(?!!?\/).*/, '');

/**
 * A lock file gets only what every run will see. A run that is held against it is given the
 * `benefit` of the doubt, so that no matter of timing fails a step.
 */
export function effectOf(
  step: Step | undefined,
  seen: Observation,
  redactor: Redactor,
  benefit = false,
): Effect {
  const throws = listOf(seen.errors().map(redactor.message));
  const hasLoaded = (kind: string): boolean =>
    !seen.opened.includes('download') && seen.exchanges.some((it) => it.kind === kind);
  const acts = step !== undefined && mayWrite(step);
  const hasMoved = hasLoaded('page') || (acts && placeOf(seen.from) !== placeOf(seen.url));
  const to = hasMoved ? redactor.route(seen.url) : undefined;
  if (!acts) return { to, throws };

  const counts = (it: Exchange): boolean => {
    if (it.kind !== 'call') return it.kind !== 'else';
    const { cause = 'itself', late } = it.report ?? {};
    if (cause === 'load') return false;
    return benefit ? cause !== 'itself' : cause !== 'itself' && !late && isCaused(it);
  };
  const writes = seen.exchanges.filter(counts).flatMap((it) => writeOf(it, redactor) ?? []);
  // Fields are restyled as they are typed in, which is no effect worth a failure.
  const sure: Reaction[] = typedBy(step) === undefined ? ['lasting', 'words'] : ['words'];
  const changes =
    hasLoaded('frame') || (benefit ? seen.reaction !== 'none' : sure.includes(seen.reaction));
  return {
    to,
    opens: listOf(seen.opened),
    writes: listOf(writes),
    changes: (changes && !to) || undefined,
    throws,
  };
}

const shows = ({ to, opens, changes }: Effect): boolean => Boolean(to ?? opens ?? changes);
const isAccepted = (write: string): boolean => !/ \(\d+\)$/.test(write);

function inWords({ to, opens = [], writes, changes }: Effect): string {
  const parts = [
    writes && `send ${writes.join(', ')}`,
    to && `lead to ${to}`,
    ...opens.map((what) => (what === 'download' ? 'download a file' : `open a ${what}`)),
    changes && 'change the page',
  ];
  return parts.filter(Boolean).join(' and ');
}

/** The effect that a step has lost, in words. `sentEarlier` are the writes of the step before. */
export function lossOf(
  step: Step,
  approved: Effect,
  now: Effect,
  sentEarlier: string[],
): string | undefined {
  // A click may flush an autosave, or come after it; and typing may or may not outlast one.
  const owed = (approved.writes ?? []).filter(
    (write) => isAccepted(write) && !sentEarlier.includes(write) && typedBy(step) === undefined,
  );
  const used = `It used to ${inWords(approved)}.`;
  if (!shows(now) && !now.writes && (shows(approved) || owed.length > 0))
    return `This step no longer has any effect. ${used}`;
  if (owed.length === 0 || now.writes?.some(isAccepted)) return undefined;
  return now.writes
    ? `The app now refuses what this step sends: ${now.writes.join(', ')}. ${used}`
    : `This step no longer sends anything to the app. ${used}`;
}

/** How a step's effect has changed, short of being lost. */
export function driftOf(approved: Effect, sure: Effect, possible: Effect): string | undefined {
  const isWithin = (some: string[] = [], all: string[] = []): boolean =>
    some.every((it) => all.includes(it));
  const isSame =
    approved.to === sure.to &&
    isWithin(sure.writes, approved.writes) &&
    isWithin(approved.writes, possible.writes) &&
    isWithin(approved.opens, sure.opens) &&
    (!shows(approved) || shows(possible));
  if (isSame) return undefined;
  const [before, after] = [approved, sure].map((it) => inWords(it) || 'do nothing');
  return `This step used to ${before}, and has come to ${after}.`;
}
