import { STEP_TIMEOUT_MS } from '../../demo/pacing.js';
import type { TargetField } from '../../demo/step-targets.js';
import type { Ability, Step } from '../../demo/steps.js';
import type { Cue } from '../../overlay/cues.js';
import { easeInOut, progress } from '../../overlay/motion.js';
import { obeyingBlurs } from './blurred.js';
import type { Abilities, Driver, Input } from './driver.js';
import type { StageState } from './state.js';
import { NotYet, StepError } from './errors.js';
import { Gone } from '../../dom/protocol.js';
import { deadline } from '../settle/deadline.js';
import { Place, type Found, type Frame } from '../targets/found.js';

export interface Manner {
  /** The audience gets cues. */
  onCamera: boolean;
  /** The step takes the time that a viewer needs. */
  paced: boolean;
  /** An agent is trying the step, and will read what it changed. */
  authoring?: boolean;
  /** Its text came from a placeholder, so the demo file does not hold it. */
  filledIn?: boolean;
  /** The caller does its own pacing between steps, so no result is left on screen. */
  brisk?: boolean;
  /** It dismisses something, in time that a video leaves out. */
  unseen?: boolean;
}

const FRAME_MS = 1000 / 60;
/** An agent that has just seen the page has more likely made a slip than come too early. */
const AUTHORING_TIMEOUT_MS = 5000;
/** A long wait looks less often, since every look searches the page. */
const EAGER_TRIES = 12;

/** One step in progress: how time passes for it, and what it has to report. */
export class Act {
  readonly onCamera: boolean;
  readonly paced: boolean;
  readonly notes: string[] = [];
  /** The elements that the step's refs stand for. */
  readonly pinned: Partial<Record<TargetField, Found>> = {};
  /** The frames that it has acted in. */
  readonly frames = new Set<Frame>();
  /** From here on the step counts as done, even if a dialog cuts it short. */
  committed = false;
  /** It was optional, and the page lacked its target. */
  skipped = false;
  /** What is left of the step, for a driver that a page load cuts short. */
  remainder?: () => Step;

  constructor(
    readonly stage: StageState,
    readonly manner: Manner,
    /** The step's own. */
    private readonly timeout?: number,
  ) {
    this.onCamera = manner.onCamera;
    this.paced = manner.paced;
  }

  get driver(): Driver {
    return this.stage.driver;
  }

  /** The top frame of the tab on stage. */
  get top(): Place {
    return new Place(this.driver.top);
  }

  /** How long an expectation is waited for. */
  get patience(): number {
    return this.timeout ?? this.stage.options.timeout ?? STEP_TIMEOUT_MS;
  }

  /** An ability that the step cannot do without. */
  use<Name extends Ability>(name: Name): Abilities[Name] {
    const ability = this.driver.abilities[name];
    if (typeof ability === 'string') throw new StepError('STEP_FAILED', ability);
    return ability as Abilities[Name];
  }

  async cue(cue: Cue): Promise<void> {
    if (this.onCamera) await this.stage.audience.cue(await obeyingBlurs(this, cue));
  }

  /** Keeps up with the page: dismisses what has come up, and tells of a new address or dialog. */
  async announce(): Promise<void> {
    if (!this.manner.unseen) await this.stage.dismiss?.();
    const { announced, options } = this.stage;
    const { ending, url, dialog } = this.driver;
    if (ending) throw ending;
    if (this.manner.unseen) return;
    for (const cue of this.driver.cues?.splice(0) ?? []) await this.cue(cue);
    if (!this.onCamera) return;
    if (announced.url !== url) {
      announced.url = url;
      await this.cue({ kind: 'address', url: options.secrets.mask(url) });
    }
    if (announced.dialog === dialog) return;
    announced.dialog = dialog;
    const shown = dialog && {
      ...dialog,
      message: options.secrets.redact(dialog.message),
      defaultValue: options.secrets.redact(dialog.defaultValue),
    };
    await this.cue({ kind: 'dialog', dialog: shown ?? null });
  }

  /** Lets the viewer watch. In slices, so that a long pause notices a new address or the end. */
  async pass(ms: number): Promise<void> {
    if (!this.paced) return;
    for (let left = ms; left > 0; left -= 500) {
      await this.announce();
      await this.stage.audience.pass(Math.min(left, 500));
    }
  }

  /** Leaves a result on screen. */
  async linger(ms: number): Promise<void> {
    if (!this.manner.brisk) await this.pass(ms);
  }

  async idle(): Promise<void> {
    await this.announce();
    const { audience } = this.stage;
    await ((this.manner.unseen && audience.pageClock?.tick()) || audience.idle());
  }

  /** Calls `move` with the eased share of the way, frame by frame; unpaced, just once. */
  async glide(ms: number, move: (share: number) => Promise<unknown>): Promise<void> {
    const { audience } = this.stage;
    const since = audience.now();
    for (let share = 0; share < 1; await this.pass(FRAME_MS)) {
      share = this.paced ? progress(audience.now() + FRAME_MS, since, ms) : 1;
      await move(easeInOut(share));
    }
  }

  /** Like `glide`, for a move whose way does not matter to the app: a preview goes straight to its end. */
  async sweep(ms: number, move: (share: number) => Promise<unknown>): Promise<void> {
    if (!this.stage.audience.skims) return this.glide(ms, move);
    await move(1);
    await this.pass(Math.max(1, Math.ceil(ms / FRAME_MS - 1e-6)) * FRAME_MS);
  }

  input(send: (input: Input) => Promise<unknown>): Promise<void> {
    return this.driver.input(send);
  }

  /** The input that completes the step. */
  commit(send: (input: Input) => Promise<unknown>): Promise<void> {
    return this.input((input) => {
      this.committed = true;
      return send(input);
    });
  }

  /** Tries again, a beat later, for as long as `attempt` throws NotYet or its element goes away. */
  async until<T>(attempt: () => Promise<T>, timeout = this.targetPatience): Promise<T> {
    const { audience } = this.stage;
    const isOver = deadline(audience, timeout);
    let isHopeless: (() => boolean) | undefined;
    for (let tries = 0; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof NotYet || error instanceof Gone)) throw error;
        const patience = error instanceof NotYet ? error.patience : Infinity;
        isHopeless = patience < timeout ? (isHopeless ?? deadline(audience, patience)) : undefined;
        if (isOver() || isHopeless?.()) throw await explain(error);
      }
      for (let beats = tries < EAGER_TRIES ? 1 : 3; beats > 0; beats--) await this.idle();
    }
  }

  private get targetPatience(): number {
    const usual =
      this.manner.authoring && this.timeout === undefined ? AUTHORING_TIMEOUT_MS : Infinity;
    return Math.min(usual, this.patience);
  }
}

async function explain(error: NotYet | Gone): Promise<unknown> {
  try {
    if (error instanceof NotYet) return await error.explain();
  } catch (cause) {
    if (!(cause instanceof Gone)) return cause;
  }
  return new StepError(
    'STEP_FAILED',
    'The page kept reloading or replacing the element. Put an expect before this step that holds once it has stopped.',
  );
}
