import { PACING } from '../demo/pacing.js';
import type { Step } from '../demo/steps.js';
import { sleep } from '../dom/clock.js';
import { dismisser } from '../steps/dismiss.js';
import { Act } from '../steps/engine/act.js';
import { carryOut } from '../steps/engine/outcome.js';
import { StageState } from '../steps/engine/state.js';
import { performStep } from '../steps/perform.js';
import { settle } from '../steps/settle/settle.js';
import { closeShow } from '../steps/show.js';
import { Secrets } from '../support/secrets.js';
import { Viewer } from './audience.js';
import { PageDriver } from './driver.js';
import { Overlay } from './live/overlay.js';
import { isAtUrl } from '../dom/expectation.js';
import { findTargets } from '../dom/find.js';
import { ShowrunnerError } from '../support/errors.js';
import { Controls, setState, type Links } from './controls.js';
import type { UnplayableStep } from './script.js';
import { runSeedStep } from './seed-step.js';
import { blursOf, handOver, startUrl, type Session } from './session.js';
import { Guide, tourTheme } from './tour/guide.js';
import type { PageWatch } from './watch.js';

const SPEEDS = [1, 1.5, 2, 0.5];

/** A demo as it plays on one page. The next page makes its own, from the session that this leaves. */
export class Playback {
  private readonly listening = new AbortController();
  private readonly controls: Controls;
  private readonly overlay: Overlay;
  private readonly driver: PageDriver;
  private readonly stage: StageState;
  private readonly guide: Guide | undefined;
  /** That of the step in progress. */
  private act: Act | undefined;
  private current = 0;
  private over = false;

  constructor(
    private readonly session: Session,
    private readonly links: Links,
    watch: PageWatch,
  ) {
    const { script, left } = session;
    if (session.signingIn) Object.assign(session, { paused: false, request: undefined });
    this.controls = new Controls(() => this.stop());
    const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)').matches;
    const theme = session.tour ? tourTheme(script.theme) : script.theme;
    this.overlay = new Overlay(theme, this.controls.host, reducedMotion);
    this.driver = new PageDriver(watch);
    this.driver.abilities.seed = () => runSeedStep(session, links.steps);
    watch.dialogs!.next = (): number =>
      this.guide?.listener.isDeaf === false ? Infinity : this.next;
    this.stage = new StageState(this.driver, {
      baseUrl: location.origin,
      secrets: new Secrets(),
      audience: new Viewer(this.overlay, () => this.proceed()),
    });
    // Consent is the person's to give.
    if (!session.tour) this.stage.dismiss = dismisser(this.stage, script.dismiss);
    this.stage.readBy = session.readBy;
    this.stage.announced.url = location.href;
    this.stage.blurs.push(...blursOf(session));
    if (left) this.stage.cursor = left.cursor;
    // A tour rings afresh on each page.
    if (left && !session.tour) this.overlay.unpack(left.keepsake);
    if (session.tour) this.guide = this.newGuide();
    this.listen();
    this.update();
    void this.play();
  }

  pause(paused: boolean): void {
    if (this.over) return;
    this.session.paused = paused;
    if (!paused) this.session.request = undefined;
    this.update();
  }

  stop(): void {
    this.end();
    this.listening.abort();
    this.controls.close();
    setState(undefined);
  }

  private newGuide(): Guide {
    const { session, controls, overlay } = this;
    const playing = {
      session,
      controls,
      overlay,
      newAct: (timeout?: number) => this.newAct(timeout),
      perform: (step: Step, timeout?: number) => this.perform(step, timeout),
      resume: () => this.pause(false),
      stop: () => this.stop(),
    };
    return new Guide(playing, this.listening.signal);
  }

  private listen(): void {
    const options = { signal: this.listening.signal, capture: true };
    document.addEventListener('visibilitychange', () => this.update(), options);
    addEventListener('pagehide', () => this.leavePage(), options);
    // A popup would be blocked, or play on without the player, so a link's tab opens in place.
    const inPlace = (event: Event): void => {
      const link = event.composedPath().find((it) => it instanceof HTMLAnchorElement);
      if (link?.target !== '_blank' || link.origin !== location.origin) return;
      if (event.isTrusted && !this.guide?.listener.isAhead) return;
      link.target = '_self';
      void sleep(0).then(() => (link.target = '_blank'));
    };
    addEventListener('click', inPlace, options);
  }

  private leavePage(): void {
    const { session, overlay, next, act } = this;
    if (!this.over) {
      const left = {
        keepsake: overlay.pack(),
        cursor: this.stage.cursor,
        path: location.pathname,
      };
      if (act?.remainder && !act.committed) session.script.steps[next] = act.remainder();
      handOver.leave({ ...session, next, readBy: this.stage.readBy - overlay.clock.now(), left });
    }
    this.stop();
  }

  /** The first step that has not happened. A page that the step in progress loads must not repeat it. */
  private get next(): number {
    const next = this.session.next + (this.act?.committed ? 1 : 0);
    return Math.max(next, this.guide?.listener.reached ?? 0);
  }

  private get paused(): boolean {
    return this.session.paused || document.hidden;
  }

  private update(): void {
    if (this.over) return;
    const { session, paused } = this;
    const { steps, title } = session.script;
    this.overlay.clock.rate = paused ? 0 : session.speed;
    setState(paused ? 'paused' : 'playing');
    if (this.guide) return this.guide.update();
    this.controls.showBar({
      title,
      done: this.next,
      total: steps.length,
      paused,
      speed: session.speed,
      onPause: () => this.pause(!paused),
      onSpeed: () => {
        session.speed = SPEEDS[(SPEEDS.indexOf(session.speed) + 1) % SPEEDS.length]!;
        this.update();
      },
    });
    const actions = [{ label: 'Continue', run: () => this.pause(false) }];
    const { request } = session;
    this.controls.showPanel(request ? { heading: 'Your turn', text: request, actions } : undefined);
  }

  private async proceed(): Promise<void> {
    while (!this.over && (this.paused || this.driver.traffic.leaving)) await sleep(30);
    if (this.driver.ending) throw this.driver.ending;
    this.controls.avoid(this.stage.cursor);
  }

  private newAct(timeout?: number): Act {
    return new Act(this.stage, { onCamera: true, paced: true }, timeout);
  }

  private async play(): Promise<void> {
    const { session, guide } = this;
    const { steps, title } = session.script;
    this.current = session.next;
    try {
      await carryOut(this.newAct(), async (act) => {
        await settle(act);
        if (session.next === 0) await this.awaitSignIn();
        if (!guide) await act.pass(session.left ? PACING.afterNavigation : PACING.opening);
      });
      for (let step; (step = steps[session.next]); this.advance()) {
        await this.proceed();
        this.current = session.next;
        if (step.kind === 'unplayable') await this.passOver(step);
        else await (guide?.lead(step) ?? this.perform(step));
      }
      await (guide?.finishReading() ?? carryOut(this.newAct(), closeShow));
    } catch (error) {
      if (!this.over) this.fail(error);
      return;
    }
    this.end();
    setState('finished');
    const actions = [
      { label: 'All demos', href: this.links.library },
      { label: 'Play again', href: this.links.replay },
    ];
    this.controls.showEnd({ heading: `${guide ? 'Tour' : 'Demo'} finished`, text: title, actions });
  }

  private async perform(
    step: Step,
    timeout = 'timeout' in step ? step.timeout : undefined,
  ): Promise<void> {
    if (step.kind === 'press' || (step.kind === 'type' && !step.target))
      this.controls.returnFocus();
    this.act = this.newAct(timeout);
    await carryOut(this.act, (act) => performStep(act, step)).catch((error: unknown) => {
      this.act = undefined;
      throw error;
    });
  }

  private advance(): void {
    this.act = undefined;
    this.session.next = this.current + 1;
    this.update();
  }

  /** The player skips `setup`, so a viewer whom the app has sent to sign in is given time to. */
  private async awaitSignIn(): Promise<void> {
    const { session } = this;
    const { startAt } = session.script;
    const elsewhere = (): boolean => !isAtUrl(startUrl(startAt).pathname, location.href);
    const barred = (): boolean => elsewhere() && findTargets('input[type=password]').length > 0;
    if (barred()) {
      session.signingIn = true;
      this.ask('Sign in, and the demo will start.');
      while (!this.over && session.paused && barred()) await sleep(200);
      this.pause(false);
    }
    await this.proceed();
    const strayed = session.signingIn && elsewhere() && !barred();
    session.signingIn = false;
    if (!strayed) return;
    location.assign(startUrl(startAt));
    this.driver.traffic.leave();
  }

  private ask(request: string): void {
    this.session.request = request;
    this.pause(true);
  }

  private async passOver({ then, reason }: UnplayableStep): Promise<void> {
    if (then === 'stop') throw new ShowrunnerError('STEP_FAILED', reason);
    if (then === 'skip') return;
    this.advance();
    this.ask(`${reason} Please do this step yourself, then continue.`);
    await this.proceed();
  }

  private fail(error: unknown): void {
    this.end();
    const heading = `The demo stopped at step ${this.current + 1}`;
    this.controls.showFailure(heading, error, this.links);
  }

  private end(): void {
    if (this.over) return;
    this.over = true;
    this.driver.close();
    this.overlay.close();
  }
}
