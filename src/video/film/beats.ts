import { HURRIED_SPEED, PACING } from '../../demo/pacing.js';
import type { Box } from '../../overlay/cues.js';
import { around, boxOf, clamp, grow, intersection, union } from '../../overlay/geometry.js';
import type { Look } from '../../overlay/look.js';
import type { Fact } from '../take.js';
import { LOOK, WHOLE, type Beat, type StepBeat } from './beat.js';
import { dialogOf, panelsOf } from './drawn.js';
import { fit, isNarrow, type Lens } from './framing.js';
import { MarkReader } from './marks.js';
import { factsOf, type Passage } from './passages.js';
import { isModal, modalAround } from '../survey.js';
import {
  changeBetween,
  inkedPart,
  subjectAt,
  typedPart,
  type Change,
  type Subject,
} from './subjects.js';

const TAKEN_IN_MS = 1600;
/** In CSS pixels: the clear space that a target needs, and that which keeps it off the edge of its shot. */
const AIR = { least: 16, liked: 56 };
/** What is only glanced at counts as text of this size, at least. */
const GLANCED_SIZE = 20;

/** A page may be on screen a frame before its address is known. */
const ADDRESS_LAG_MS = 17;

export interface Reading {
  beats: Beat[];
  /** When the page became another. */
  newPages: number[];
  /** What the film draws for a ring's cues. */
  rings: Map<Fact, Fact>;
}

/** Reads from a take what the viewer should see, and when. `look` lays out what the overlay draws. */
export class BeatReader {
  private readonly reading: Reading;
  private readonly page: Box;
  private readonly marks: MarkReader;
  private path?: string;
  /** When a subtitle came that follows a result. If it is of an action, the film waits before it, not under it. */
  private announcedAt?: number;

  constructor(
    private readonly lens: Lens,
    private readonly look: Look,
  ) {
    this.page = boxOf(look.viewport);
    this.marks = new MarkReader(lens, look, (passage, beat) => this.add(passage, beat));
    this.reading = { beats: [], newPages: [], rings: this.marks.rings };
  }

  read(passages: Passage[], endMs: number): Reading {
    const last = passages.findLast(({ from, until }) => until > from);
    this.addWide({ step: -1, from: 0, until: 0, waitAt: 0 });
    passages.forEach((passage, index) => {
      const next = passages.slice(index + 1).find(movesOn);
      const isPoster = passages
        .slice(index + 1, next && passages.indexOf(next))
        .some((one) => one.isPoster);
      this.readStep(passage, isPoster ? Infinity : (next?.from ?? Infinity) - passage.until);
    });
    const closes = factsOf(last?.facts ?? [], 'chapter').find(({ place }) => place === 'last')?.at;
    const [from, waitAt] = [closes ?? endMs, closes ?? passages.at(-1)?.until ?? 0];
    const behindCard = closes !== undefined;
    const step = behindCard ? last!.index : passages.length;
    this.addWide({ step, from, until: from, waitAt, behindCard });
    return this.reading;
  }

  private addWide(timing: Pick<Beat, 'step' | 'from' | 'until' | 'waitAt' | 'behindCard'>): void {
    const { window: box, wide: scale } = this.lens;
    const wide = { box, scale, size: Infinity, wishes: [], surveys: [], acted: false };
    this.reading.beats.push({ ...wide, look: LOOK.opening, ...timing });
  }

  /** A `zoom` step has the last word. */
  private add({ index: step, from: waitAt, speed }: Passage, given: StepBeat): void {
    const beat: Beat = {
      step,
      waitAt: (given.acted && !given.ringed && this.announcedAt) || waitAt,
      haste: clamp(speed, 1, HURRIED_SPEED),
      ...given,
      box: intersection(given.box, this.page) ?? this.page,
    };
    if (this.marks.zoom && !beat.scale) {
      beat.box = union(beat.box, this.marks.zoom.box);
      beat.scale = Math.max(
        this.lens.wide,
        Math.min(this.marks.zoom.scale, fit(this.lens, beat.box)),
      );
    }
    // A dull stretch is seen close where one shot holds it, but is not worth a pause.
    if (speed >= HURRIED_SPEED && !beat.scale && !beat.ringed)
      Object.assign(beat, { acted: false, look: 0 });
    this.reading.beats.push(beat);
    this.announcedAt = undefined;
  }

  private readStep(passage: Passage, calmMs: number): void {
    const { facts, index: step, from: waitAt, before, after, until } = passage;
    const left = pathOf(arrivalIn(passage)) ?? this.path;
    this.path = pathOf(factsOf(facts, 'address').at(-1)) ?? left;
    const said = factsOf(facts, 'subtitle').find(({ text }) => text !== null);
    if (said && this.reading.beats.at(-1)!.appears !== undefined) this.announcedAt = said.at;
    const [card] = factsOf(facts, 'chapter');
    if (card) {
      this.marks.zoom = undefined;
      if (card.place === 'last') return;
      // The opening shot starts when the first card lifts.
      if (card.place === 'first') return void (this.reading.beats[0]!.until = until);
      return this.addWide({ step, waitAt: card.at, from: card.at, until, behindCard: true });
    }
    const [jump] = factsOf(facts, 'time');
    if (jump && !this.marks.zoom) return this.addWide({ step, waitAt, from: until, until });
    for (const cue of factsOf(facts, 'highlight', 'zoom')) {
      if (cue.kind === 'highlight') this.marks.readRing(passage, cue);
      else this.marks.readZoom(passage, cue, this.reading.beats.at(-1)!.box);
    }
    const aimed = factsOf(facts, 'aim').at(-1)?.box ?? undefined;
    const acted = passage.does === 'verifies' ? undefined : aimed;
    const change =
      passage.does === 'marks'
        ? undefined
        : changeBetween(this.lens, before, after, acted, left !== undefined && this.path !== left);
    const doneAt = this.readAction(passage, change) ?? waitAt;
    const arrived = factsOf(facts, 'address').at(-1)?.at ?? until - PACING.afterNavigation;
    const appears = Math.min(until, Math.max(doneAt, arrived));
    for (const moved of factsOf(facts, 'moved')) this.marks.follow(moved);
    if (change?.kind === 'page') this.reading.newPages.push(appears);

    const dialog = dialogOf(this.look, facts);
    const timing = { from: until, waitAt: until, until: appears, appears, acted: false };
    if (dialog) {
      const subject = { box: dialog, wishes: [], size: 15, surveys: [] };
      return this.add(passage, { ...subject, ...timing, acted: true, look: LOOK.popup });
    }
    // What the demo expects is the result that it cares about.
    const expected =
      !acted && !change && !this.marks.zoom && aimed && intersection(aimed, this.page);
    if (expected) {
      const shown = inkedPart(after, expected);
      const subject = subjectAt(this.lens, shown, undefined, after);
      const whole = { box: shown, weight: WHOLE.ring };
      const size = Math.max(subject.size, GLANCED_SIZE);
      return this.add(passage, {
        ...subject,
        ...timing,
        appears: until,
        until,
        size,
        whole,
        surveys: [after],
        look: 0,
      });
    }
    if (!change || !isWorthAShot(passage, change) || (this.marks.zoom && change.kind !== 'popup'))
      return;
    const { kind } = change;
    const isGlimpsed = calmMs < TAKEN_IN_MS;
    // Of a menu that is chosen from at once, the choice matters.
    const menuTop =
      isGlimpsed && aimed && ![before, after].some(isModal) ? menuAt(aimed, change) : null;
    const isMenu = menuTop !== null;
    const opens = kind === 'popup' && isModal(after) && !isModal(before);
    // After a jump, the viewer has yet to learn where this is.
    const isJump = passage.name === 'goto' && kind === 'page';
    const glimpsed = kind === 'page' && isGlimpsed ? 'glimpsedPage' : kind;
    const weight = WHOLE[isMenu ? 'menu' : opens ? 'dialog' : glimpsed];
    const whole = isJump
      ? { box: { ...this.page, height: 0.8 * this.page.height }, weight: WHOLE.jump }
      : { box: intersection(change.whole, this.page) ?? this.page, weight };
    this.add(passage, {
      ...change,
      ...timing,
      box: menuTop ?? change.box,
      // A scroll is its own answer, so the camera need not wait for its end.
      ...(passage.does === 'browses' && !acted ? { appears: waitAt } : {}),
      size: kind === 'page' ? Math.max(change.size, GLANCED_SIZE) : change.size,
      whole,
      surveys: [after],
      look: isMenu ? 0 : LOOK[isJump ? 'jump' : opens && isGlimpsed ? 'dialog' : kind],
      causedAt: takesOver(change) && !isMenu ? causeIn(passage) : undefined,
    });
  }

  /** Answers with when the step had done its part. */
  private readAction(passage: Passage, change: Change | undefined): number | undefined {
    const { facts, before, after } = passage;
    const inputs = factsOf(facts, 'click', 'grip', 'typing', 'keys');
    const typing = factsOf(facts, 'typing').find((cue) => cue.box);
    const [journeys, aims] = [factsOf(facts, 'cursor'), factsOf(facts, 'aim')];
    const arrivals = journeys.map(({ at, duration }) => at + duration);
    const [menu] = factsOf(facts, 'menu');
    const [answer] = factsOf(facts, 'answer');
    const ends = [
      ...inputs.map(({ at }) => at),
      ...arrivals,
      ...[menu, answer].flatMap((cue) => (cue ? cue.at + cue.duration * 0.8 : [])),
    ];
    if (ends.length === 0) return undefined;
    const [title] = factsOf(facts, 'tooltip');
    const until = title ? passage.until : Math.max(...ends) + LOOK.click;
    const previous = this.reading.beats.at(-1)!;
    if (answer) previous.until = Math.max(previous.until, until - previous.look);
    const element = typing?.box ? typedPart(typing.box, before, after) : aims.at(-1)?.box;
    if (!element) return until;

    const stays = change?.kind !== 'page';
    const subject = subjectAt(
      this.lens,
      element,
      journeys.at(-1)?.to,
      before,
      stays && (typing || menu) ? after : before,
    );
    // A drag, a choice from a list, or a click in a large editor has more than one place.
    const visited = (typing ? element !== typing.box : inputs.length > 1)
      ? journeys.map(({ to }) => around(to, 24))
      : [];
    const [dragged] = factsOf(facts, 'grip').length > 0 ? aims : [];
    if (dragged?.box) visited.push(subjectAt(this.lens, dragged.box, journeys[0]?.to, before).box);
    if (change && stays) subject.wishes.push({ box: change.box, weight: 1.5 });
    const { y, height } = grow(subject.box, AIR.liked);
    subject.wishes.push({ box: { ...subject.box, y, height }, weight: typing ? 6 : 3 });
    // What answers to each key is best seen while the keys are pressed.
    const echo = typing && change && stays && intersection(change.whole, this.page);
    const arrival = arrivalIn(passage);
    // From close by, the button that closes a wide dialog would stand in an empty corner of it.
    const closed = !typing && !isModal(after) ? modalAround(before, element) : undefined;
    const isTooWide =
      closed && closed.width * (this.lens.legible / subject.size) > this.lens.stage.width;
    this.add(passage, {
      ...subject,
      ...(arrival && { causedAt: arrival.at - ADDRESS_LAG_MS, waitAt: aims[0]!.at }),
      box: [...visited, ...panelsOf(this.look, facts)].reduce(union, this.withAir(subject)),
      ...(echo ? { whole: { box: echo, weight: WHOLE.echo } } : {}),
      ...(isTooWide && !isNarrow(this.lens)
        ? { acted: false, whole: { box: closed, weight: WHOLE.dialog } }
        : { acted: true }),
      scrolls: (aims[0]?.at ?? 0) - passage.from > 100 / passage.speed,
      surveys: stays ? [before, after] : [before],
      from: Math.min(until, arrivals[0] ?? Infinity, ...inputs.map(({ at }) => at)),
      until: takesOver(change) ? Math.max(...ends) : until,
      typed: typing !== undefined,
      look: typing ? LOOK.typed : takesOver(change) ? 0 : LOOK.answer,
    });
    return until;
  }

  /** Nothing is done at the very edge of a shot, unless only that lets it be read. */
  private withAir({ box, size }: Subject): Box {
    const airy = grow(box, AIR.least);
    return fit(this.lens, airy) * size > 1.02 * this.lens.legible ? airy : box;
  }
}

/** The page that the app went to by itself, while the step waited for its target. */
function arrivalIn({ facts }: Passage): Extract<Fact, { kind: 'address' }> | undefined {
  const [first, next] = factsOf(facts, 'address', 'aim');
  return first?.kind === 'address' && next?.kind === 'aim' ? first : undefined;
}

function pathOf(address?: { url: string }): string | undefined {
  return address?.url.split(/[?#]/)[0];
}

/** A new page, a dialog or a drawer. */
function takesOver(change: Change | undefined): boolean {
  return change?.kind === 'page' || (change?.kind === 'popup' && change.whole.height > 200);
}

/** The first entries of what a step opened, if that hangs from the step's element. */
function menuAt(aimed: Box, { kind, whole }: Change): Box | null {
  const hangs = kind === 'popup' && intersection(grow(whole, 16), aimed);
  return hangs ? intersection(whole, grow(aimed, 120)) : null;
}

/** When the app got the input that replaced its page. */
function causeIn({ facts, name, from }: Passage): number | undefined {
  const input = factsOf(facts, 'click', 'keys').at(-1);
  return input ? input.at + PACING.press : name === 'goto' ? from : undefined;
}

/** Whether a step takes the viewer's eye from what the steps before it brought about. */
function movesOn({ does, facts }: Passage): boolean {
  const cues = factsOf(facts, 'aim', 'highlight', 'zoom', 'chapter');
  return does !== 'verifies' && cues.some((cue) => !('box' in cue) || cue.box);
}

/** A counter that ticks while a field is typed in, or a clock while nothing is done, is not. */
function isWorthAShot({ does, facts }: Passage, { kind, amount }: Change): boolean {
  if (kind !== 'part') return true;
  const isAside = does === 'narrates' || does === 'pauses' || factsOf(facts, 'typing').length > 0;
  return amount >= (isAside ? 10 : 1);
}
