import { HURRIED_SPEED, PACING } from '../../demo/pacing.js';
import type { Box } from '../../overlay/cues.js';
import { around, boxOf, clamp, grow, intersection, union } from '../../overlay/geometry.js';
import type { Look } from '../../overlay/look.js';
import type { Fact } from '../take.js';
import type { Beat } from './camera.js';
import { dialogOf, panelsOf, placeNote } from './drawn.js';
import { fit, isNarrow, startOf, type Lens } from './framing.js';
import { factsOf, type Passage } from './passages.js';
import { isModal } from '../survey.js';
import { alike, RING_REACH, ringedBox } from './rings.js';
import {
  changeBetween,
  inksIn,
  sizeOf,
  subjectAt,
  surroundingsOf,
  type Change,
  type Subject,
} from './subjects.js';

/** In milliseconds: how long each kind of thing is looked at, at least. */
const LOOK = {
  opening: 1500,
  click: 180,
  typed: 700,
  ring: 700,
  page: 1300,
  popup: 1300,
  part: 1000,
};
/** What it weighs to miss part of a change. A page counts for more when there is time to take it in. */
const WHOLE = { glimpsedPage: 3.8, page: 9, popup: 7, menu: 2, part: 4, ring: 2.5, echo: 2.5 };
const TAKEN_IN_MS = 1600;
/** In CSS pixels: the clear space that a target needs, and that which keeps it off the edge of its shot. */
const AIR = { least: 16, liked: 56 };
/** What is only glanced at counts as text of this size, at least. */
const GLANCED_SIZE = 20;
const FITTED_ZOOM = 0.86;

export interface Reading {
  beats: Beat[];
  /** When the page became another. */
  newPages: number[];
  /** What the film draws for a ring's cues. */
  rings: Map<Fact, Fact[]>;
}

/** Reads from a take what the viewer should see, and when. `look` lays out what the overlay draws. */
export class BeatReader {
  private readonly reading: Reading = { beats: [], newPages: [], rings: new Map() };
  private readonly page: Box;
  private ring?: { element: Box; ringed: Box };
  private path?: string;
  private zoom: { box: Box; scale: number } | undefined;

  constructor(
    private readonly lens: Lens,
    private readonly look: Look,
  ) {
    this.page = boxOf(look.viewport);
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
    this.addWide({ step: passages.length, from, until: from, waitAt });
    return this.reading;
  }

  private addWide(timing: Pick<Beat, 'step' | 'from' | 'until' | 'waitAt' | 'behindCard'>): void {
    const { window: box, wide: scale } = this.lens;
    const wide = { box, scale, size: Infinity, wishes: [], surveys: [], acted: false };
    this.reading.beats.push({ ...wide, look: LOOK.opening, ...timing });
  }

  /** A `zoom` step has the last word. */
  private add(
    { index: step, from: waitAt, speed }: Passage,
    given: Omit<Beat, 'step' | 'waitAt'> & Partial<Beat>,
  ): void {
    const beat: Beat = {
      step,
      waitAt,
      haste: clamp(speed, 1, HURRIED_SPEED),
      ...given,
      box: intersection(given.box, this.page) ?? this.page,
    };
    if (this.zoom && !beat.scale) {
      beat.box = union(beat.box, this.zoom.box);
      beat.scale = Math.max(this.lens.wide, Math.min(this.zoom.scale, fit(this.lens, beat.box)));
    }
    // A dull stretch is seen close where one shot holds it, but is not worth a pause.
    if (speed >= HURRIED_SPEED && !beat.scale && !beat.ringed)
      Object.assign(beat, { acted: false, look: 0 });
    this.reading.beats.push(beat);
  }

  private readStep(passage: Passage, calmMs: number): void {
    const { facts, index: step, from: waitAt, before, after, until } = passage;
    const left = this.path;
    this.path = factsOf(facts, 'address').at(-1)?.url.split(/[?#]/)[0] ?? left;
    const [card] = factsOf(facts, 'chapter');
    if (card) {
      this.zoom = undefined;
      if (card.place === 'last') return;
      // The opening shot starts when the first card lifts.
      if (card.place === 'first') return void (this.reading.beats[0]!.until = until);
      return this.addWide({ step, waitAt: card.at, from: card.at, until, behindCard: true });
    }
    const [jump] = factsOf(facts, 'time');
    if (jump && !this.zoom) return this.addWide({ step, waitAt, from: until, until });
    for (const cue of factsOf(facts, 'highlight', 'zoom')) {
      if (cue.kind === 'highlight') this.readRing(passage, cue);
      else this.readZoom(passage, cue);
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
    for (const moved of factsOf(facts, 'moved')) this.follow(moved);
    if (change?.kind === 'page') this.reading.newPages.push(appears);

    const dialog = dialogOf(this.look, facts);
    const timing = { from: until, waitAt: until, until: appears, appears, acted: false };
    if (dialog) {
      const subject = { box: dialog, wishes: [], size: 15, surveys: [] };
      return this.add(passage, { ...subject, ...timing, acted: true, look: LOOK.popup });
    }
    // What the demo expects is the result that it cares about.
    const expected = !acted && !change && !this.zoom && aimed && intersection(aimed, this.page);
    if (expected) {
      const subject = subjectAt(this.lens, expected, undefined, after);
      const whole = { box: expected, weight: WHOLE.ring };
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
    if (!change || !isWorthAShot(passage, change) || (this.zoom && change.kind !== 'popup')) return;
    const { kind } = change;
    const isGlimpsed = calmMs < TAKEN_IN_MS;
    // Of a menu that is chosen from at once, the choice matters.
    const menuTop = isGlimpsed && aimed && !isModal(after) ? menuAt(aimed, change) : null;
    const isMenu = menuTop !== null;
    const weight = WHOLE[isMenu ? 'menu' : kind === 'page' && isGlimpsed ? 'glimpsedPage' : kind];
    this.add(passage, {
      ...change,
      ...timing,
      box: menuTop ?? change.box,
      // A scroll is its own answer, so the camera need not wait for its end.
      ...(passage.does === 'browses' && !acted ? { appears: waitAt } : {}),
      size: kind === 'page' ? Math.max(change.size, GLANCED_SIZE) : change.size,
      whole: { box: intersection(change.whole, this.page) ?? this.page, weight },
      surveys: [after],
      look: isMenu ? 0 : LOOK[kind],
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
    const element = typing?.box ?? aims.at(-1)?.box;
    if (!element) return until;

    const stays = change?.kind !== 'page';
    const subject = subjectAt(
      this.lens,
      element,
      journeys.at(-1)?.to,
      before,
      stays && (typing || menu) ? after : before,
    );
    // A drag, or a choice from a list, has more than one place.
    const visited = inputs.length > 1 && !typing ? journeys.map(({ to }) => around(to, 24)) : [];
    const [dragged] = factsOf(facts, 'grip').length > 0 ? aims : [];
    if (dragged?.box) visited.push(subjectAt(this.lens, dragged.box, journeys[0]?.to, before).box);
    if (change && stays) subject.wishes.push({ box: change.box, weight: 1.5 });
    const { y, height } = grow(subject.box, AIR.liked);
    subject.wishes.push({ box: { ...subject.box, y, height }, weight: typing ? 6 : 3 });
    // What answers to each key is best seen while the keys are pressed.
    const echo = typing && change && stays && intersection(change.whole, this.page);
    this.add(passage, {
      ...subject,
      box: [...visited, ...panelsOf(this.look, facts)].reduce(union, this.withAir(subject)),
      ...(echo ? { whole: { box: echo, weight: WHOLE.echo } } : {}),
      acted: true,
      scrolls: (aims[0]?.at ?? 0) - passage.from > 100 / passage.speed,
      surveys: stays ? [before, after] : [before],
      from: Math.min(until, arrivals[0] ?? Infinity, ...inputs.map(({ at }) => at)),
      until: takesOver(change) ? Math.max(...ends) : until,
      typed: typing !== undefined,
      look: typing ? LOOK.typed : 0,
    });
    return until;
  }

  /** Nothing is done at the very edge of a shot, unless only that lets it be read. */
  private withAir({ box, size }: Subject): Box {
    const airy = grow(box, AIR.least);
    return fit(this.lens, airy) * size > 1.02 * this.lens.legible ? airy : box;
  }

  private readRing(passage: Passage, cue: Extract<Fact, { kind: 'highlight' }>): void {
    const element = cue.box && intersection(cue.box, this.page);
    this.ring = undefined;
    if (!element) return;
    const { lens } = this;
    const { after, until } = passage;
    const size = sizeOf(inksIn(after, element));
    const ringed = cue.lines ? cue.box! : ringedBox(lens, after, cue.box!);
    this.ring = { element: cue.box!, ringed };
    const drawn = { ...cue, box: ringed };
    const cues = [drawn];
    let box = grow(intersection(ringed, this.page) ?? element, RING_REACH);
    const wishes = surroundingsOf(lens, after, element);
    const scrolls = cue.at - passage.from > 100 / passage.speed;
    const beat = {
      scrolls,
      wishes,
      size,
      surveys: [after],
      acted: true,
      ringed: true,
      look: LOOK.ring,
    };
    const legible = (1.02 * lens.legible) / size;
    const start = startOf(lens, box, legible, after.rightToLeft);
    const isTooWide = start.width < box.width && start.height > 0.8 * box.height;
    // In a narrow film, all of a wide row would be a smudge.
    if (isNarrow(lens) && fit(lens, box) < 0.8 * legible) box = start;
    else if (isTooWide && legible < 1.1 * lens.sharp && !this.zoom) {
      // Its start is read from close by, and then the camera draws back to show all of it.
      cues.unshift({ ...drawn, note: undefined });
      this.add(passage, { ...beat, box: start, from: cue.at, until: cue.at, look: LOOK.part });
      drawn.at += 1;
      beat.acted = beat.scrolls = false;
    }
    if (cue.note) {
      const setting = { lens, look: this.look, survey: after };
      const placed = placeNote(setting, { element: ringed, box, size }, cue.note);
      drawn.note = placed.note;
      box = union(box, placed.box);
    }
    const timing = { from: drawn.at, until, ...(cues.length > 1 && { waitAt: drawn.at }) };
    const whole = { box, weight: WHOLE.page };
    this.add(passage, { ...beat, ...timing, box, whole, asked: ringed });
    this.reading.rings.set(cue, cues);
  }

  private readZoom(passage: Passage, cue: Extract<Fact, { kind: 'zoom' }>): void {
    const { lens, page } = this;
    const { after, until } = passage;
    const element = cue.box && intersection(cue.box, page);
    const wasIn = this.zoom !== undefined;
    const timing = { appears: cue.at, from: until, waitAt: until, until: cue.at, acted: false };
    this.zoom = undefined;
    if (!element) {
      const whole = { box: page, weight: WHOLE.glimpsedPage };
      const box = this.reading.beats.at(-1)!.box;
      if (wasIn)
        this.add(passage, {
          ...timing,
          box,
          whole,
          size: Infinity,
          wishes: [],
          surveys: [after],
          look: 0,
        });
      return;
    }
    const fitted = Math.min(lens.sharp, FITTED_ZOOM * fit(lens, element));
    const scale = Math.max(lens.wide, cue.scale ? cue.scale * lens.wide : fitted);
    const box = startOf(lens, grow(element, 8), scale, after.rightToLeft);
    const wishes = subjectAt(lens, element, undefined, after).wishes;
    const size = sizeOf(inksIn(after, element));
    this.add(passage, {
      ...timing,
      box,
      scale,
      size,
      wishes,
      asked: cue.box!,
      surveys: [after],
      look: LOOK.part,
    });
    this.zoom = { box, scale };
  }

  private follow(moved: Extract<Fact, { kind: 'moved' }>): void {
    const { mark, box } = moved;
    const { ring } = this;
    const shown = box && intersection(box, this.page);
    if (mark === 'highlight') {
      if (box && ring)
        this.reading.rings.set(moved, [{ ...moved, box: alike(box, ring.element, ring.ringed) }]);
    } else if (!shown) this.zoom = undefined;
    else if (this.zoom) this.zoom.box = startOf(this.lens, shown, this.zoom.scale, false);
  }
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
