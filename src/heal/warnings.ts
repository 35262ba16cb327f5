import type { Demo } from '../demo/demo.js';
import type { DemoFile } from '../project/demos.js';
import type { Problem } from '../support/problems.js';
import type { Secrets } from '../support/secrets.js';
import { compare } from './comparison.js';
import { isLookAlike } from './doubts.js';
import type { Repair } from './healer.js';
import type { NoteCollector } from './note-collector.js';
import { keyOf, notedUses, usesOf, type Notebook, type Use } from './notes.js';
import { describeElement } from './propose.js';
import { Redactor } from './redact.js';

/** A run that has passed, and the notes from the one before. */
export interface Pass {
  file: DemoFile;
  performed: Demo;
  collector: NoteCollector;
  notebook: Notebook;
  secrets: Secrets;
}

/** The blurs that matched nothing. A blur needs no match to pass, so a broken one fails nothing. */
export function idleBlurs({ performed, collector }: Pass): Use[] {
  return usesOf(performed).filter(
    ({ step }) => step.kind === 'blur' && collector.idleBlurs.includes(step),
  );
}

function lookAlikes({ file, performed, collector, notebook, secrets }: Pass): Problem[] {
  const redactor = new Redactor(performed, secrets);
  return notedUses(performed, notebook).flatMap(({ at, step, field, note }) => {
    const sighting = collector.sightingOf(step, field);
    const seen = sighting && redactor.redact(sighting.portrait, sighting.url);
    if (!note || !seen || !isLookAlike(compare(note, seen))) return [];
    const what =
      seen.look === note.look
        ? `the ${describeElement(note)} of another row or section`
        : `${describeElement(seen)}, not ${describeElement(note)}`;
    return file.problem(
      at,
      `since the demo last passed, this target has come to match ${what}. Is that meant?`,
    );
  });
}

/** What passed, and yet may not do what it did. */
export function warningsAfter(pass: Pass, repairs: Repair[]): Problem[] {
  const { file, performed, notebook } = pass;
  const replaced = new Set(repairs.map(({ target }) => keyOf(target)));
  return [
    ...lookAlikes(pass),
    ...idleBlurs(pass)
      .filter(({ target }) => notebook.blurs[keyOf(target)])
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
