import type { Demo } from '../demo/demo.js';
import type { DemoFile } from '../project/demos.js';
import type { Problem } from '../support/problems.js';
import { compare } from './comparison.js';
import { isLookAlike } from './doubts.js';
import type { Repair } from './healer.js';
import type { Collector } from './collector.js';
import { entryAt, keyOf, notedUses, usesOf, type Lock, type Use } from './lock.js';
import { describeElement, type Redactor } from './redact.js';

/** A run that has passed, and the lock that it began with. */
export interface Pass {
  file: DemoFile;
  performed: Demo;
  collector: Collector;
  lock: Lock;
  redactor: Redactor;
}

/** The blurs that matched nothing. A blur needs no match to pass, so a broken one fails nothing. */
export function idleBlurs({ performed, collector }: Pass): Use[] {
  return usesOf(performed).filter(
    ({ step }) => step.kind === 'blur' && collector.idleBlurs.includes(step),
  );
}

function lookAlikes({ file, performed, collector, lock, redactor }: Pass): Problem[] {
  return notedUses(performed, lock).flatMap(({ at, step, field, note }) => {
    const sighting = collector.sightingOf(step, field);
    const seen = sighting && redactor.redact(sighting.portrait, sighting.url);
    if (!note || !seen || !isLookAlike(compare(note, seen))) return [];
    const what =
      seen.look === note.look
        ? `the ${describeElement(note)} of another row or section`
        : `${describeElement(seen)}, not ${describeElement(note)}`;
    return file.problem(
      at,
      `since the demo was last approved, this target has come to match ${what}. Is that meant?`,
    );
  });
}

/** What passed, and yet may not do what it did. */
export function warningsAfter(pass: Pass, repairs: Repair[]): Problem[] {
  const { file, performed, lock } = pass;
  const replaced = new Set(repairs.map(({ target }) => keyOf(target)));
  return [
    ...lookAlikes(pass),
    ...idleBlurs(pass)
      .filter(({ at }) => entryAt(lock, at)?.hides)
      .map(({ at }) =>
        file.problem(
          at,
          'this blur no longer matches anything, so what it hid may be in plain view. Correct its target.',
        ),
      ),
    ...usesOf(performed)
      .filter(({ step, target }) => step.kind === 'expect' && replaced.has(keyOf(target)))
      .map(({ at }) =>
        file.problem(
          at,
          'this expect keeps a target that was healed in another step. Does it still test what it should?',
        ),
      ),
  ];
}
