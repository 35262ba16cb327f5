import type { Demo } from '../demo/demo.js';
import { targetsOf } from '../demo/step-targets.js';
import type { Step } from '../demo/steps.js';
import { isSafeguard } from '../demo/traits.js';
import type { Entry } from '../project/collection.js';
import type { Secrets } from '../support/secrets.js';
import type { Collector } from './collector.js';
import { driftOf, effectOf, type Effect, type Observation } from './effect.js';
import type { Lock, LockEntry } from './lock.js';
import { writeLock } from './lock-file.js';
import { Redactor, type Note } from './redact.js';

/** What a reader of the lock file knows an element by, numbers aside. */
function gistOf({ sort, role, type, name, ids, page, titles, submits, inDialog }: Note): string {
  const gist = [sort, role, type, name, ids, page, titles, submits, inDialog];
  return JSON.stringify(gist).replace(/‹#\w*›|\d+/g, '0');
}

/** The data around an element comes and goes. That alone must not change its lock file. */
function isAsNoted(old: Note, now: Note, alike: string[]): boolean {
  const isSameRow = !now.listed || now.record.some((text) => old.keys.includes(text));
  return (
    gistOf(old) === gistOf(now) &&
    old.listed === now.listed &&
    (isSameRow || old.keys.length === 0) &&
    alike.every((mark) => old.known.includes(mark))
  );
}

/** What was approved stays, where this run may only have missed it by its timing. */
function effectFor(
  step: Step | undefined,
  seen: Observation,
  old: Effect | undefined,
  redactor: Redactor,
): Effect {
  const [sure, possible] = [effectOf(step, seen, redactor), effectOf(step, seen, redactor, true)];
  if (!old || driftOf(old, sure, possible)) return sure;
  return {
    ...sure,
    writes: old.writes,
    changes: sure.changes ?? (old.changes && possible.changes),
  };
}

/** The lock of a demo that has passed. A step that the collector did not see keeps its entry. */
function lockAfter(demo: Demo, collector: Collector, earlier: Lock, redactor: Redactor): Lock {
  const entryOf = (step: Step, old: LockEntry | undefined): LockEntry | undefined => {
    if (step.kind === 'blur') {
      // A blur that has stopped matching must go on being reported.
      const hides = old?.hides || collector.hasMatched(step);
      return hides === undefined ? undefined : { elements: {}, hides };
    }
    const elements = { ...old?.elements };
    for (const { field } of isSafeguard(step) ? [] : targetsOf(step)) {
      const [sighting, noted] = [collector.sightingOf(step, field), elements[field]];
      if (!sighting) continue;
      const note = redactor.note(sighting.portrait, sighting.url);
      if (!noted || !old?.effect || !isAsNoted(noted, note, redactor.alike(sighting.portrait)))
        elements[field] = note;
    }
    const seen = collector.observationOf(step);
    const effect = seen ? effectFor(step, seen, old?.effect, redactor) : old?.effect;
    return effect || Object.keys(elements).length > 0 ? { elements, effect } : undefined;
  };
  const { opening } = collector;
  return {
    start: opening
      ? { elements: {}, effect: effectOf(undefined, opening, redactor) }
      : earlier.start,
    setup: demo.setup.map((step, index) => entryOf(step, earlier.setup[index])),
    steps: demo.steps.map((step, index) => entryOf(step, earlier.steps[index])),
  };
}

/** For a demo whose run is over, with the values that the run had. */
export function redactorAfter(demo: Demo, collector: Collector, secrets: Secrets): Redactor {
  return new Redactor(demo, collector.values ?? { cast: {}, env: process.env, secrets });
}

/** Makes what the collector saw the demo's lock file. Answers whether that changed. */
export function approve(
  entry: Entry & { demo: Demo },
  run: { performed: Demo; collector: Collector; lock: Lock; redactor: Redactor },
): Promise<boolean> {
  const { performed, collector, lock, redactor } = run;
  return writeLock(entry, entry.demo, lockAfter(performed, collector, lock, redactor), redactor);
}
