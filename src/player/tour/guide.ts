import { readingTime } from '../../demo/pacing.js';
import { targetsOf } from '../../demo/step-targets.js';
import type { Step } from '../../demo/steps.js';
import { realNow } from '../../dom/clock.js';
import { naming } from '../../dom/naming.js';
import { shownBox } from '../../dom/on-screen.js';
import { DEFAULT_THEME, type Theme } from '../../overlay/look.js';
import type { Act } from '../../steps/engine/act.js';
import { carryOut } from '../../steps/engine/outcome.js';
import { instruction, type Phrase } from '../../steps/instruction.js';
import { skips } from '../../steps/optional.js';
import { bringIntoView } from '../../steps/scroll.js';
import { settle } from '../../steps/settle/settle.js';
import { messageOf } from '../../support/errors.js';
import type { Controls } from '../controls.js';
import type { Overlay } from '../live/overlay.js';
import type { PlayerStep } from '../script.js';
import type { Session } from '../session.js';
import { Card } from './card.js';
import { elementsFor } from './deed.js';
import { Listener } from './listener.js';

/** The person's data is their own, so what a step aims at may never come. */
const PATIENCE_MS = 2000;
const LOOK_MS = 120;
const ADDS_DATA = 'This step adds sample data to the app.';
const MISSING = 'What this step needs is not on the page. Bring it back, or skip the step.';

/** On a field that a person is to fill, the plain look's red ring reads as an error. */
export function tourTheme(theme: Theme): Theme {
  const { highlight } = theme;
  if (highlight.color !== DEFAULT_THEME.highlight.color) return theme;
  return { ...theme, highlight: { ...highlight, color: '#2563eb' } };
}

/** What a guide needs of the playback that it is part of. */
export interface Playing {
  session: Session;
  controls: Controls;
  overlay: Overlay;
  newAct(timeout?: number): Act;
  /** Does a step for the person. It throws, and is then forgotten, if it cannot. */
  perform(step: Step, timeout?: number): Promise<void>;
  resume(): void;
  stop(): void;
}

/** Leads a person through the steps: it tells and rings, and they act. */
export class Guide {
  readonly listener: Listener;
  private readonly card: Card;
  private wish: 'do' | 'skip' | undefined;
  private task: Phrase[] = [];
  /** The steps whose words have been told. */
  private told: number;
  private isHolding = false;

  constructor(
    private readonly playing: Playing,
    signal: AbortSignal,
  ) {
    const { session, controls } = playing;
    this.told = session.next;
    this.listener = new Listener(session, signal);
    controls.leavesEscape = (event): boolean => this.listener.hear(event);
    this.card = new Card(controls, {
      do: () => this.ask('do'),
      skip: () => this.ask('skip'),
      leave: () => playing.stop(),
    });
  }

  update(): void {
    const { script, request, next } = this.playing.session;
    const past = script.steps.slice(0, this.told);
    const words = past.findLast((step) => step.kind === 'subtitle' || step.kind === 'chapter');
    const turns = script.steps.map((step) => this.listener.isTurn(step));
    this.card.show({
      heading: past.findLast((step) => step.kind === 'chapter')?.title ?? script.title,
      story: words?.text ?? '',
      task: request ? [request] : this.task,
      done: turns.slice(0, next).filter(Boolean).length,
      total: turns.filter(Boolean).length,
      isTheirs: request !== undefined,
    });
  }

  async lead(step: Step): Promise<void> {
    const { playing, listener } = this;
    const does = playing.session.script.does[step.kind];
    if (listener.isTurn(step)) return carryOut(playing.newAct(), (act) => this.turn(act, step));
    if (does === 'narrates') return this.tell(step);
    if (does === 'hides') return playing.perform(step);
    // A check is about the demo's data, and a zoom or a pause would only hold the person up.
    if (does === 'verifies' || does === 'pauses' || step.kind === 'zoom') return;
    if (listener.isAhead || (step.kind === 'dialog' && !playing.session.dialogs.length)) return;
    if (step.kind === 'goto') await this.finishReading();
    const done = playing.perform(step, PATIENCE_MS);
    await (targetsOf(step).length > 0 ? this.orNot(done) : done);
  }

  /** Holds until the words on show could be read, unless the person wants to go on. */
  async finishReading(): Promise<void> {
    const act = this.playing.newAct();
    const { stage } = act;
    this.isHolding = true;
    while (this.isHolding && !this.listener.isAhead && stage.audience.now() < stage.readBy)
      await act.idle();
    this.isHolding = false;
  }

  private ask(wish: 'do' | 'skip'): void {
    if (this.playing.session.request) return this.playing.resume();
    if (!this.listener.isDeaf && !(this.isHolding && wish === 'skip')) this.wish = wish;
    this.isHolding = false;
  }

  private async tell(step: PlayerStep): Promise<void> {
    const { stage } = this.playing.newAct();
    if (!this.wish) await this.finishReading();
    this.told = this.playing.session.next + 1;
    const text = 'text' in step && step.text;
    stage.readBy = stage.audience.now() + (text ? readingTime(text) : 0);
  }

  /** Waits for a step to be done, by the person or for them, or to be skipped. */
  private async turn(act: Act, step: Step): Promise<void> {
    const { playing, listener } = this;
    if (!listener.isAhead && (await skips(act, step))) return;
    const [aimed, destination] = targetsOf(step);
    const since = realNow();
    let ringed: Element | undefined;
    let trouble: string | undefined;
    while (!listener.isDone()) {
      const [element] = aimed ? elementsFor(aimed.target) : [];
      if (element && !ringed?.isConnected) {
        if (!ringed)
          await this.orNot(bringIntoView(playing.newAct(0), aimed!.target, 'start', aimed!.field));
        playing.overlay.follow('highlight', { element: (ringed = element), target: aimed!.target });
      }
      const box = element && shownBox(element);
      if (box) this.card.avoid(box);
      if (trouble) this.task = [trouble];
      else if (!listener.knows(step)) this.task = [ADDS_DATA];
      else if (element || !aimed)
        this.task = taskOf(step, element, destination && elementsFor(destination.target)[0]);
      else if (realNow() - since > PATIENCE_MS) this.task = [MISSING];
      this.update();
      const { wish } = this;
      this.wish = undefined;
      if (wish === 'skip') break;
      if (wish === 'do' && !(trouble = await this.standIn(step))) break;
      await act.pass(LOOK_MS);
    }
    listener.pass();
    this.task = [];
    act.stage.readBy = 0;
    playing.overlay.follow('highlight', null);
    await settle(act);
  }

  /** Answers with what went wrong, if anything did. */
  private async standIn(step: Step): Promise<string | undefined> {
    const { playing, listener } = this;
    listener.isDeaf = true;
    const trouble = await this.orNot(playing.perform(step, PATIENCE_MS));
    listener.isDeaf = false;
    playing.overlay.cue({ kind: 'idle' });
    return trouble && `That could not be done for you. ${trouble.split('\n')[0]}`;
  }

  /** A step that fails does not end a tour. */
  private orNot(work: Promise<unknown>): Promise<string | undefined> {
    return work.then(
      () => undefined,
      (error: unknown) => {
        if (this.playing.newAct().driver.ending) throw error;
        return messageOf(error);
      },
    );
  }
}

function taskOf(step: Step, element?: Element, destination?: Element): Phrase[] {
  const action = {
    step,
    subject: element && naming(element),
    destination: destination && naming(destination),
  };
  return [...instruction(action, (text) => text), '.'];
}
