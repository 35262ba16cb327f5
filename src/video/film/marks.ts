import type { Box } from '../../overlay/cues.js';
import { boxOf, grow, intersection, union } from '../../overlay/geometry.js';
import { notedPart } from '../../overlay/layers/ring.js';
import type { Look } from '../../overlay/look.js';
import type { Fact } from '../take.js';
import { LOOK, WHOLE, type StepBeat } from './beat.js';
import { placeNote } from './drawn.js';
import { fit, isNarrow, startOf, type Lens } from './framing.js';
import type { Passage } from './passages.js';
import { alike, RING_REACH, ringedBox } from './rings.js';
import { inksIn, sizeOf, subjectAt, surroundingsOf } from './subjects.js';

const FITTED_ZOOM = 0.86;
/** Under this share of the legible size, all of a wide row would be a smudge, so only its start is shown. */
const SMUDGE = { wide: 0.65, narrow: 0.8 };

/** Reads the beats that a demo asks for itself, with `highlight` and `zoom`. */
export class MarkReader {
  /** What the film draws for a ring's cues. */
  readonly rings = new Map<Fact, Fact>();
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
    let box = grow(intersection(ringed, this.page) ?? element, RING_REACH);
    const legible = (1.02 * lens.legible) / size;
    if (fit(lens, box) < (isNarrow(lens) ? SMUDGE.narrow : SMUDGE.wide) * legible)
      box = startOf(lens, box, legible, after.rightToLeft);
    if (cue.note) {
      const setting = { lens, look: this.look, survey: after };
      const placed = placeNote(
        setting,
        { element: notedPart(cue.lines ?? [ringed]), box, size },
        cue.note,
      );
      drawn.note = placed.note;
      box = union(box, placed.box);
    }
    this.add(passage, {
      box,
      size,
      whole: { box, weight: WHOLE.page },
      asked: ringed,
      wishes: surroundingsOf(lens, after, element),
      surveys: [after],
      acted: true,
      ringed: true,
      scrolls: cue.at - passage.from > 100 / passage.speed,
      from: cue.at,
      until,
      look: LOOK.ring,
    });
    this.rings.set(cue, drawn);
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
        this.rings.set(moved, { ...moved, box: alike(box, ring.element, ring.ringed) });
    } else if (!shown) this.zoom = undefined;
    else if (this.zoom) this.zoom.box = startOf(this.lens, shown, this.zoom.scale, false);
  }
}
