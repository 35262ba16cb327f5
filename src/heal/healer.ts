import { isDeepStrictEqual } from 'node:util';
import { isSafeguard } from '../demo/traits.js';
import { StepError } from '../steps/engine/errors.js';
import { matchesOf } from '../steps/targets/locate.js';
import type { Demo, StepAddress } from '../demo/demo.js';
import { interpolate } from '../demo/interpolate.js';
import { targetsOf, withTarget, type TargetField } from '../demo/step-targets.js';
import type { Step } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import { inline } from '../demo/yaml/write.js';
import { messageOf } from '../support/errors.js';
import { compare } from './comparison.js';
import { doubtIn, isLookAlike } from './doubts.js';
import { Collector, sight, type Sighting } from './collector.js';
import { notedUses, type Lock, type NotedUse, type Use } from './lock.js';
import { withPlaceholders } from './placeholders.js';
import { propose, type Proposal } from './propose.js';
import { Redactor } from './redact.js';
import type { Hooks, RunView } from './hooks.js';

/** A use of a target, and the target that the file should have there. */
export interface Repair extends Use {
  mended: Target;
}

/** Stops a step before it acts, so that it can start again with its repair. */
class Misaimed extends StepError {}

const isAt = (a: StepAddress, b: StepAddress): boolean =>
  a.section === b.section && a.index === b.index;

const isSameUse = (a: Use, b: Use): boolean => isAt(a.at, b.at) && a.field === b.field;

const BREAKS = ['TARGET_MISSING', 'TARGET_AMBIGUOUS'];

function refusalText({ refusal, candidates = [] }: Extract<Proposal, { refusal: string }>): string {
  const lines = candidates.map(
    ({ what, doubt, target }) => `\n  ${what} (${doubt}): ${inline(target)}`,
  );
  return `Not healed: ${refusal}${lines.length > 0 ? ` If one of these is, paste its target:${lines.join('')}` : ''}`;
}

/**
 * Mends targets in the course of one run, so that the app sees each step once however many are
 * broken. It changes no file.
 */
export class Healer {
  readonly collector = new Collector();
  /** The repairs that this run has acted on. */
  readonly repairs: Repair[];
  /**
   * Repairs for targets that now match a newcomer while their element is elsewhere. "The first row"
   * may be just what the author meant, so these wait until the demo has failed.
   */
  readonly strays: Repair[] = [];
  /** The demo as it was performed. */
  readonly performed: Demo;
  private readonly uses: NotedUse[];
  private current?: { at: StepAddress; run: RunView };

  /** For the options of a run. */
  readonly hooks: Hooks = {
    onResolved: async (field, found) => {
      const sighting = await this.collector.take(field, found);
      const use = this.useAt(this.current!.at, field);
      if (use && (await this.mendsMatch(use, sighting))) {
        throw new Misaimed('STEP_FAILED', 'The target matches another element than it did.', field);
      }
    },
    onObserved: this.collector.hooks.onObserved,
    aroundStep: async (step, perform, context) => {
      const { at } = (this.current = context);
      for (const use of this.uses.filter((it) => isAt(it.at, at))) await this.lookAhead(use);
      for (;;) {
        const mended = this.repairsAt(at).reduce(
          (it, { field, mended }) => withTarget(it, field, mended),
          step,
        );
        this.performed[at.section][at.index] = mended;
        try {
          return await this.collector.hooks.aroundStep(mended, perform, context);
        } catch (error) {
          if (!(error instanceof Misaimed)) await this.recover(error, step, at);
        }
      }
    },
  };

  constructor(demo: Demo, lock: Lock, repairs: Repair[] = []) {
    this.repairs = [...repairs];
    this.performed = { ...demo, setup: [...demo.setup], steps: [...demo.steps] };
    this.uses = notedUses(demo, lock);
  }

  private get redactor(): Redactor {
    return new Redactor(this.performed, this.current!.run.values);
  }

  private repairsAt(at: StepAddress): Repair[] {
    return this.repairs.filter((repair) => isAt(repair.at, at));
  }

  private isRepaired(use: Use): boolean {
    return this.repairs.some((repair) => isSameUse(repair, use));
  }

  private useAt(at: StepAddress, field: TargetField | null | undefined): NotedUse | undefined {
    return this.uses.find((use) => isAt(use.at, at) && use.field === field);
  }

  /** A repair, or why there is none. */
  private async propose({ note, ...use }: NotedUse): Promise<Repair | string> {
    const { stage, values } = this.current!.run;
    const broken = interpolate(use.target, values);
    const proposal = await stage
      .ask((act) => propose(act, broken, note, this.redactor))
      .catch((error: unknown): Proposal => ({
        refusal: `the page could not be read. ${messageOf(error)}`,
      }));
    const written = (target: Target): Target => withPlaceholders(target, use.target, values);
    if (proposal.target === undefined) {
      const candidates = proposal.candidates?.map((it) => ({ ...it, target: written(it.target) }));
      return refusalText({ ...proposal, candidates });
    }
    if (isDeepStrictEqual(proposal.target, broken)) {
      return 'Not healed: the target matches now, so it only came late. Give the step a longer timeout.';
    }
    return { ...use, mended: written(proposal.target) };
  }

  /** Adds a repair for the target that made a step fail, or throws the failure with why there is none. */
  private async recover(error: unknown, step: Step, at: StepAddress): Promise<void> {
    if (!(error instanceof StepError)) throw error;
    const refuse = (why: string): StepError =>
      new StepError(error.code, `${error.message}\n${why}`, error.field);
    if (isSafeguard(step) && targetsOf(step).length > 0)
      throw refuse(`Not healed: healing never touches ${step.kind} steps.`);
    const use = this.useAt(at, error.field);
    if (!use || this.isRepaired(use) || !BREAKS.includes(error.code)) throw error;
    const outcome = await this.propose(use);
    if (typeof outcome === 'string') throw refuse(outcome);
    this.repairs.push(outcome);
  }

  /** Mends what can be told before the step starts: the pointer then never visits a look-alike. */
  private async lookAhead(use: NotedUse): Promise<void> {
    const { stage, values } = this.current!.run;
    if (stage.dialogOpen || this.isRepaired(use)) return;
    const [found, another] = await stage
      .ask((act) => matchesOf(act, { target: interpolate(use.target, values) }))
      .catch(() => []);
    if (found && !another) return void (await this.mendsMatch(use, await sight(found)));
    // A target that broke in an earlier step is not waited for again, if the same repair is certain here.
    const earlier = this.repairs.findLast(({ target }) => isDeepStrictEqual(target, use.target));
    const outcome = earlier && (await this.propose(use));
    if (typeof outcome === 'object' && isDeepStrictEqual(outcome.mended, earlier?.mended))
      this.repairs.push(outcome);
  }

  /** A target can match and still be broken, as `nth` is once rows move. Answers whether it added a repair. */
  private async mendsMatch(use: NotedUse, sighting: Sighting | undefined): Promise<boolean> {
    const isKnown = this.isRepaired(use) || this.strays.some((it) => isSameUse(it, use));
    if (!sighting || !use.note || isKnown) return false;
    const comparison = compare(use.note, this.redactor.redact(sighting.portrait, sighting.url));
    const outcome = doubtIn(comparison) && (await this.propose(use));
    if (typeof outcome !== 'object') return false;
    const isWrong = isLookAlike(comparison);
    (isWrong ? this.repairs : this.strays).push(outcome);
    return isWrong;
  }
}
