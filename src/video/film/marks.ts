import type { Box } from '../../overlay/cues.js';
import { boxOf, grow, intersection, union } from '../../overlay/geometry.js';
import type { Look } from '../../overlay/look.js';
import type { Fact } from '../take.js';
import { LOOK, WHOLE, type StepBeat } from './beat.js';
import { placeNote } from './drawn.js';
import { fit, isNarrow, startOf, type Lens } from './framing.js';
import type { Passage } from './passages.js';
import { alike, RING_REACH, ringedBox } from './rings.js';
import { inksIn, sizeOf, subjectAt, surroundingsOf } from './subjects.js';

const FITTED_ZOOM = 0.86;

/** Reads the beats that a demo asks for itself, with `highlight` and `zoom`. */
export class MarkReader {
  /** What the film draws for a ring's cues. */
  readonly rings = new Map<Fact, Fact[]>();
  /** The `zoom` step that is in force. */
  zoom: { box: Box; scale: number } | undefined;
  private ring?: { element: Box; ringed: Box };
  private readonly page: Box;

  constructor(
    private readonly lens: Lens,
    private readonly look: Look,
    private readonly add: (passage: Passage, beat: StepBeat) => void,
  ) {
    this.page = boxOf(look.viewport);
  }

  readRing(passage: Passage, cue: Extract<Fact, { kind: 'highlight' }>): void {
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
    this.rings.set(cue, cues);
  }

  readZoom(passage: Passage, cue: Extract<Fact, { kind: 'zoom' }>, lastSeen: Box): void {
    const { lens, page } = this;
    const { after, until } = passage;
    const element = cue.box && intersection(cue.box, page);
    const wasIn = this.zoom !== undefined;
    const timing = { appears: cue.at, from: until, waitAt: until, until: cue.at, acted: false };
    this.zoom = undefined;
    if (!element) {
      const whole = { box: page, weight: WHOLE.glimpsedPage };
      if (wasIn)
        this.add(passage, {
          ...timing,
          box: lastSeen,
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

  follow(moved: Extract<Fact, { kind: 'moved' }>): void {
    const { mark, box } = moved;
    const { ring } = this;
    const shown = box && intersection(box, this.page);
    if (mark === 'highlight') {
      if (box && ring)
        this.rings.set(moved, [{ ...moved, box: alike(box, ring.element, ring.ringed) }]);
    } else if (!shown) this.zoom = undefined;
    else if (this.zoom) this.zoom.box = startOf(this.lens, shown, this.zoom.scale, false);
  }
}
