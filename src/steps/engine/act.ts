import type { Frame, Page } from 'playwright';
import { PACING, STEP_TIMEOUT_MS } from '../../demo/pacing.js';
import type { TargetField } from '../../demo/step-targets.js';
import type { Cue, NativeDialog } from '../../overlay/cues.js';
import { easeInOut, progress } from '../../overlay/motion.js';
import type { Backstage } from './state.js';
import { DialogOpen, NotYet, StepError } from './errors.js';
import { Gone } from '../../browser/probe.js';
import { deadline } from '../settle/deadline.js';
import { settle } from '../settle/settle.js';
import { Place, type Found } from '../targets/found.js';

export interface Manner {
  /** The audience gets cues. */
  onCamera: boolean;
  /** The step takes the time that a viewer needs. */
  paced: boolean;
  /** An agent is trying the step, and will read what it changed. */
  authoring: boolean;
  /** Its text came from a placeholder, so the demo file does not hold it. */
  filledIn: boolean;
}

const FRAME_MS = 1000 / 60;
/** An agent that has just seen the page has more likely made a slip than come too early. */
const AUTHORING_TIMEOUT_MS = 5000;
/** A long wait looks less often, since every look searches the page. */
const EAGER_TRIES = 12;
/** Pauses end on this grid, so that a beat more or less of settling does not change a video's length. */
const GRID_MS = 100;

/** One step in progress: how time passes for it, and what it has to report. */
export class Act implements Manner {
  readonly onCamera: boolean;
  readonly paced: boolean;
  readonly authoring: boolean;
  readonly filledIn: boolean;
  readonly notes: string[] = [];
  /** The elements that the step's refs stand for. */
  readonly pinned: Partial<Record<TargetField, Found>> = {};
  /** The frames that it has acted in. */
  readonly frames = new Set<Frame>();
  /** From here on the step counts as done, even if a dialog cuts it short. */
  committed = false;

  constructor(
    readonly stage: Backstage,
    manner: Manner,
    /** The step's own. */
    private readonly timeout?: number,
  ) {
    this.onCamera = manner.onCamera;
    this.paced = manner.paced;
    this.authoring = manner.authoring;
    this.filledIn = manner.filledIn;
  }

  get page(): Page {
    return this.stage.page;
  }

  /** The top frame of the tab on stage. */
  get top(): Place {
    return new Place(this.stage.tabs);
  }

  /** How long an expectation is waited for. */
  get patience(): number {
    return this.timeout ?? this.stage.options.timeout ?? STEP_TIMEOUT_MS;
  }

  async cue(cue: Cue): Promise<void> {
    if (this.onCamera) await this.stage.audience.cue(cue);
  }

  /** Tells the audience of a new address or dialog. */
  async announce(): Promise<void> {
    const { announced, tabs, options } = this.stage;
    if (tabs.ending) throw tabs.ending;
    if (!this.onCamera) return;
    const [url, { dialog }] = [this.page.url(), tabs];
    if (announced.url !== url) {
      announced.url = url;
      await this.cue({ kind: 'address', url: options.secrets.redact(url) });
    }
    if (announced.dialog === dialog) return;
    announced.dialog = dialog;
    const shown = dialog && {
      type: dialog.type() as NativeDialog['type'],
      host: new URL(url).host,
      message: options.secrets.redact(dialog.message()),
      defaultValue: options.secrets.redact(dialog.defaultValue()),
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

  async idle(): Promise<void> {
    await this.announce();
    await this.stage.audience.idle();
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

  /** Sends real input. It may well close the tab that it goes to. */
  async input(send: (page: Page) => Promise<unknown>): Promise<void> {
    const { page } = this;
    const { tabs, requests } = this.stage;
    try {
      await requests.during(() => tabs.guard(() => send(page)));
    } catch (error) {
      if (tabs.ending || !(page.isClosed() || error instanceof Gone)) throw error;
    }
  }

  /** The input that completes the step. */
  commit(send: (page: Page) => Promise<unknown>): Promise<void> {
    return this.input((page) => {
      this.committed = true;
      return send(page);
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

  settle(): Promise<void> {
    return settle(this);
  }

  /** Waits for what the step caused, then leaves the result on screen. */
  async conclude(): Promise<void> {
    const { audience, announced } = this.stage;
    const [since, url] = [audience.now(), announced.url];
    try {
      await this.settle();
    } catch (error) {
      if (!(error instanceof DialogOpen)) throw error;
    }
    await this.announce();
    const pause = announced.url === url ? PACING.afterAction : PACING.afterNavigation;
    const spent = audience.now() - since;
    await this.pass(Math.max(pause, Math.ceil((spent + pause / 2) / GRID_MS) * GRID_MS) - spent);
  }

  private get targetPatience(): number {
    const usual = this.authoring && this.timeout === undefined ? AUTHORING_TIMEOUT_MS : Infinity;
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
