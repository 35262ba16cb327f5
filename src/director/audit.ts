import { inspect } from '../browser/frames.js';
import type { Stage } from '../browser/stage.js';
import type { Turn } from '../browser/witness.js';
import type { StepAddress } from '../demo/demo.js';
import type { Step } from '../demo/steps.js';
import { mayWrite, traitsOf } from '../demo/traits.js';
import { ifGone } from '../dom/protocol.js';
import type { Reaction } from '../dom/reaction.js';
import { driftOf, effectOf, lossOf, type Observation } from '../heal/effect.js';
import { entryAt, type Lock } from '../heal/lock.js';
import type { Redactor } from '../heal/redact.js';
import { mayBeRead, writeOf } from '../heal/writes.js';
import { deadline } from '../steps/settle/deadline.js';
import { ShowrunnerError } from '../support/errors.js';
import { adviceOn, faultsIn, isOwnError, mayBePoll, type Fault, type Scope } from './faults.js';

/** How long a step that is about to fail gets for a late effect, or for a poll's second round. */
const GRACE_MS = 2500;
const MOST_WARNINGS = 8;
/** A slow answer may come after the steps that follow. */
const TURNS_WATCHED = 4;
const REACTIONS: Reaction[] = ['words', 'lasting', 'fleeting'];
const APPROVAL =
  'If that is meant, "showrunner check --update" approves the change, as does demo_play with update.';

export type Place = StepAddress | 'start_at';

export interface AuditOptions {
  /** What each step is held against. */
  lock?: Lock;
  /** A warning fails its step. */
  strict?: boolean;
}

/** A step, or the opening of `start_at`, with what the demo says next. */
export interface Subject {
  /** Absent while an agent is trying the step. */
  at?: Place;
  step?: Step;
  /** The step after it, subtitles aside. */
  next?: Step;
}

export function nextOf(following: Step[]): Step | undefined {
  return following.find(({ kind }) => kind !== 'subtitle');
}

interface Surroundings extends AuditOptions {
  stage: Stage;
  scope: Scope;
  redactor: Redactor;
  /** Whether an `expect` comes to hold. */
  holds(step: Step): Promise<boolean>;
  warn(at: Place | undefined, message: string): void;
}

interface Watched extends Subject {
  turn: Turn;
  warnings: number;
  isNextMet?: boolean;
}

/** The app failed a step, which need not be the one in hand. */
export class AppFailure extends ShowrunnerError {
  constructor(
    readonly at: Place | undefined,
    message: string,
  ) {
    super('STEP_FAILED', message);
  }
}

/** Holds each step of a run against what the app then does, and against the lock file. */
export class Audit {
  private watched: Watched[] = [];
  private readonly judged = new WeakSet<object>();
  private readonly reported = new Set<string>();

  constructor(private readonly on: Surroundings) {}

  /** Does a step's work, and throws if the app has failed it. Answers with what the step did. */
  async step(subject: Subject, work: () => Promise<void>): Promise<Observation | undefined> {
    const { witness } = this.on.stage;
    const { step } = subject;
    let own: Watched | undefined;
    if (!step || ['acts', 'browses'].includes(traitsOf(step).does)) {
      witness.onTurn = (turn) => {
        own = { ...subject, turn, warnings: 0 };
        this.watched = [...this.watched.slice(1 - TURNS_WATCHED), own];
      };
    }
    try {
      await work().finally(() => (witness.onTurn = undefined));
    } catch (error) {
      if (this.on.stage.closed) throw error;
      if (own) await this.observe(own).catch(() => {});
      // The app's failure is the likelier cause.
      await this.review(own, step);
      throw error;
    }
    for (const it of this.watched) if (step && it.next === step) it.isNextMet = true;
    const seen = own && (await this.observe(own));
    await this.review(own);
    return own && seen && this.holdAgainstLock(own, seen);
  }

  /** Judges what has gone wrong since the last look. `failed` is a step that has just failed. */
  async review(own?: Watched, failed?: Step): Promise<void> {
    for (const watched of this.watched) {
      if (failed && (watched.next === failed || watched === own)) watched.isNextMet ??= false;
      const fresh = (): Fault[] => {
        const isAsked = (watched.step?.kind ?? 'goto') === 'goto';
        return faultsIn(watched.turn, this.on.scope, isAsked).filter(
          ({ source }) => !this.judged.has(source),
        );
      };
      const mayBeNoise = (): boolean => {
        const fatal = fresh().filter(({ isFatal }) => isFatal);
        return fatal.length > 0 && fatal.every(mayBePoll);
      };
      if (mayBeNoise()) await this.waitWhile(async () => mayBeNoise());
      const faults = fresh();
      for (const { source } of faults) this.judged.add(source);
      // A draft has taken its earlier steps already.
      await this.judge(watched, faults, watched === own || watched.at !== undefined);
    }
  }

  private async judge(watched: Watched, faults: Fault[], mayFail: boolean): Promise<void> {
    const { at, next } = watched;
    const expected = next?.kind === 'expect' ? next : undefined;
    const meant = faults.filter(({ status }) => status && status === expected?.status);
    for (const { key } of meant) this.reported.add(key);
    const fatal = faults.find((fault) => fault.isFatal && !meant.includes(fault));
    if (fatal && mayFail) {
      const isOfErrorState =
        (expected?.text ?? expected?.target) !== undefined &&
        expected?.visible !== false &&
        expected?.count !== 0;
      if (!isOfErrorState || !(watched.isNextMet ??= await this.on.holds(expected!)))
        this.fail(at, `${fatal.message}\n${adviceOn(fatal, at === undefined)}`);
    }
    this.failOnNewError(watched, faults);
    for (const { key, message } of faults) {
      if (this.reported.has(key)) continue;
      this.reported.add(key);
      if (watched.warnings++ < MOST_WARNINGS) this.warn(at, message);
    }
  }

  private failOnNewError({ at }: Watched, faults: Fault[]): void {
    const { lock, scope, redactor } = this.on;
    if (!lock || !at || !entryAt(lock, at)?.effect) return;
    // An error that timing moves from one step to another is not new.
    const known = [lock.start, ...lock.setup, ...lock.steps].flatMap(
      (it) => it?.effect?.throws ?? [],
    );
    const fault = faults.find(
      ({ source }) =>
        'message' in source &&
        isOwnError(source, scope) &&
        source.cause !== 'unknown' &&
        !source.late &&
        !known.includes(redactor.message(source.message)),
    );
    if (fault) this.fail(at, `${fault.message}\nIt used not to throw that. ${APPROVAL}`);
  }

  private async holdAgainstLock(watched: Watched, first: Observation): Promise<Observation> {
    const { lock, redactor } = this.on;
    const { at, step } = watched;
    const approved = lock && at && entryAt(lock, at)?.effect;
    if (!approved) return first;
    const sentEarlier = (this.watched.at(-2)?.turn.exchanges ?? [])
      .filter(({ report }) => report?.late || report?.cause === 'itself')
      .flatMap((it) => writeOf(it, redactor) ?? []);
    let seen = first;
    const loss = (): string | undefined =>
      step && mayWrite(step)
        ? lossOf(step, approved, effectOf(step, seen, redactor, true), sentEarlier)
        : undefined;
    const sent = (): string[] => [
      ...sentEarlier,
      ...seen.exchanges.flatMap((it) => writeOf(it, redactor) ?? []),
    ];
    // A page that a sure write takes away may or may not get a last read out.
    const isSubmit = approved.to !== undefined && approved.writes?.some((it) => !mayBeRead(it));
    const asides = isSubmit ? approved.writes!.filter(mayBeRead) : [];
    const accounted = (): string[] => [...sent(), ...asides];
    // On a busy machine, a debounced request may start after the page has seemed to settle.
    const isOwing = (): boolean =>
      Boolean(loss()) || (approved.writes ?? []).some((write) => !accounted().includes(write));
    if (isOwing()) {
      await this.waitWhile(async () => Boolean((seen = await this.observe(watched)) && isOwing()));
      await this.review(watched);
    }
    const lost = loss();
    if (lost) this.fail(at, `${lost}\n${APPROVAL}`);
    const possible = { ...effectOf(step, seen, redactor, true), writes: accounted() };
    const sure = effectOf(step, seen, redactor);
    const writes = sure.writes?.filter((it) => approved.writes?.includes(it) || !mayBeRead(it));
    const drift = driftOf(
      approved,
      { ...sure, writes: writes?.length ? writes : undefined },
      possible,
    );
    if (drift) this.warn(at, `${drift} ${APPROVAL}`);
    return seen;
  }

  private async observe({ turn, step }: Watched): Promise<Observation> {
    const { stage, scope } = this.on;
    const reaction = step && mayWrite(step) ? await this.reactionTo(turn) : 'none';
    return {
      from: turn.from,
      url: stage.page.url(),
      exchanges: turn.exchanges.filter(({ url, kind }) =>
        kind === 'call' ? scope.isInBounds(url) && !scope.allows(url) : true,
      ),
      opened: [...turn.opened],
      reaction,
      errors: () =>
        turn.errors.filter((it) => isOwnError(it, scope) && !it.late).map((it) => it.message),
    };
  }

  private async reactionTo({ number }: Turn): Promise<Reaction> {
    const { stage } = this.on;
    const ask = (): Promise<Reaction[]> =>
      stage.ask(async (act) => {
        const places = await act.top.withFrames().catch(ifGone([act.top]));
        const gone = ifGone<Reaction>('fleeting');
        return Promise.all(places.map((place) => inspect(place).reaction(number).catch(gone)));
      });
    const answers = await ask().catch((error: unknown) => {
      // A page that a dialog has frozen answers for both steps once it goes on.
      if (stage.dialogOpen) return [] as Reaction[];
      throw error;
    });
    return REACTIONS.find((it) => answers.includes(it)) ?? 'none';
  }

  private waitWhile(holds: () => Promise<boolean>): Promise<void> {
    return this.on.stage.ask(async (act) => {
      const isOver = deadline(act.stage.audience, GRACE_MS);
      while (!act.driver.dialog && !isOver() && (await holds())) await act.idle();
    });
  }

  warn(at: Place | undefined, message: string): void {
    if (this.on.strict) this.fail(at, `${message}\nThis is a warning, on which --strict fails.`);
    this.on.warn(at, this.on.redactor.secrets.mask(message));
  }

  private fail(at: Place | undefined, message: string): never {
    throw new AppFailure(at, this.on.redactor.secrets.mask(message));
  }
}
