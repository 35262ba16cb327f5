import { inspect, pageUrlOf } from '../browser/frames.js';
import type { Company, Portrait } from '../dom/portraits/portrait.js';
import type { Found } from '../steps/targets/found.js';
import { interpolate, type Values } from '../demo/interpolate.js';
import type { TargetField } from '../demo/step-targets.js';
import type { Step, StepOf } from '../demo/steps.js';
import type { Observation } from './effect.js';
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

interface Collected {
  sightings: Sightings;
  observation?: Observation;
}

/** Collects each element that a run acts on, and what each step did. It writes nothing. */
export class Collector {
  /** What the opening of `start_at` did. */
  opening?: Observation;
  /** Those of the latest run. */
  values?: Values;
  private pending: Collected = { sightings: {} };
  private readonly collected = new WeakMap<Step, Collected>();
  /** Whether each blur of the run has matched anything yet. */
  private readonly blurs = new Map<StepOf<'blur'>, boolean>();

  /** For the options of a run. */
  readonly hooks: Hooks = {
    onResolved: (field, found) => this.take(field, found),
    onObserved: (step, seen, { values }) => {
      this.values = values;
      if (step) this.pending.observation = seen;
      else this.opening = seen;
    },
    aroundStep: async (step, perform, { run }) => {
      await this.watchBlurs(run);
      await perform(step);
      this.keep(step);
      if (step.kind === 'blur') this.blurs.set(step, false);
      await this.watchBlurs(run);
    },
  };

  async take(field: TargetField, found: Found): Promise<Sighting | undefined> {
    return (this.pending.sightings[field] = await sight(found));
  }

  /** Files what the step that has just passed acted on. `step` is the object that the demo holds. */
  keep(step: Step): void {
    this.collected.set(step, this.pending);
    this.pending = { sightings: {} };
  }

  sightingOf(step: Step, field: TargetField): Sighting | undefined {
    return this.collected.get(step)?.sightings[field];
  }

  observationOf(step: Step): Observation | undefined {
    return this.collected.get(step)?.observation;
  }

  hasMatched(blur: StepOf<'blur'>): boolean | undefined {
    return this.blurs.get(blur);
  }

  /** The blurs that hid nothing from start to finish. */
  get idleBlurs(): StepOf<'blur'>[] {
    return [...this.blurs].flatMap(([step, matched]) => (matched ? [] : [step]));
  }

  private async watchBlurs({ stage, values }: RunView): Promise<void> {
    for (const step of stage.dialogOpen ? [] : this.idleBlurs) {
      const matches = await stage.matches(interpolate(step.target, values)).catch(() => []);
      if (matches.length > 0) this.blurs.set(step, true);
    }
  }
}
