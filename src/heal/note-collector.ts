import { inspect, pageUrlOf } from '../browser/frames.js';
import type { Company, Portrait } from '../dom/portraits/portrait.js';
import type { Found } from '../steps/targets/found.js';
import type { Demo } from '../demo/demo.js';
import { interpolate } from '../demo/interpolate.js';
import type { TargetField } from '../demo/step-targets.js';
import type { Step, StepOf } from '../demo/steps.js';
import type { Entry } from '../project/collection.js';
import { filed, keyOf, notesFor, readNotes, usesOf, writeNotes, type Notebook } from './notes.js';
import { Redactor } from './redact.js';
import type { Project } from '../project/project.js';
import type { Secrets } from '../support/secrets.js';
import type { Hooks, RunView } from './hooks.js';

/** An element just before a step acted on it. */
export interface Sighting {
  portrait: Portrait & Company;
  url: string;
}

type Sightings = Partial<Record<TargetField, Sighting>>;

/** A page that cannot be read costs the note, and never the step. */
export async function sight({ id, place }: Found): Promise<Sighting | undefined> {
  const portrait = await inspect(place)
    .portray(id)
    .catch(() => undefined);
  return portrait && { portrait, url: pageUrlOf(place) };
}

/** Notes each element that a run acts on. Nothing is written until `store`. */
export class NoteCollector {
  private pending: Sightings = {};
  private readonly sightings = new WeakMap<Step, Sightings>();
  /** Whether each blur of the run has matched anything yet. */
  private readonly blurs = new Map<StepOf<'blur'>, boolean>();

  /** For the options of a run. */
  readonly hooks: Hooks = {
    onResolved: (field, found) => this.take(field, found),
    aroundStep: async (step, perform, { run }) => {
      await this.watchBlurs(run);
      await perform(step);
      this.keep(step);
      if (step.kind === 'blur') this.blurs.set(step, false);
      await this.watchBlurs(run);
    },
  };

  async take(field: TargetField, found: Found): Promise<Sighting | undefined> {
    return (this.pending[field] = await sight(found));
  }

  /** Files what the step that has just passed acted on. `step` is the object that the demo holds. */
  keep(step: Step): void {
    this.sightings.set(step, this.pending);
    this.pending = {};
  }

  sightingOf(step: Step, field: TargetField): Sighting | undefined {
    return this.sightings.get(step)?.[field];
  }

  /** The blurs that hid nothing from start to finish. */
  get idleBlurs(): StepOf<'blur'>[] {
    return [...this.blurs].flatMap(([step, matched]) => (matched ? [] : [step]));
  }

  /**
   * Writes the notes of a demo that has passed; its steps that this collector did not see keep theirs.
   * Notes are a bonus, so a folder that cannot be written is no error.
   */
  async store(
    { project, secrets }: { project: Project; secrets: Secrets },
    entry: Entry,
    demo: Demo,
  ): Promise<void> {
    const earlier = await readNotes(project, entry);
    const redactor = new Redactor(demo, secrets);
    const notebook: Notebook = { targets: {}, blurs: {} };
    for (const [key, uses] of filed(demo)) {
      const kept = notesFor(earlier.targets[key], uses.length);
      notebook.targets[key] = uses.map(({ step, field }, use) => {
        const seen = this.sightingOf(step, field);
        return seen ? redactor.note(seen.portrait, seen.url) : (kept[use] ?? null);
      });
    }
    for (const { step, target } of usesOf(demo)) {
      if (step.kind !== 'blur') continue;
      // A blur that has stopped matching must go on being reported.
      const matched = earlier.blurs[keyOf(target)] || this.blurs.get(step);
      if (matched !== undefined) notebook.blurs[keyOf(target)] = matched;
    }
    await writeNotes(project, entry, notebook).catch(() => {});
  }

  private async watchBlurs({ stage, values }: RunView): Promise<void> {
    for (const step of stage.dialogOpen ? [] : this.idleBlurs) {
      const matches = await stage.matches(interpolate(step.target, values)).catch(() => []);
      if (matches.length > 0) this.blurs.set(step, true);
    }
  }
}
