import type { Box } from '../../overlay/cues.js';
import { boxOf, grow, intersection, union } from '../../overlay/geometry.js';
import { snapOut } from '../../video/boxes.js';
import { frame, type Lens } from '../../video/film/framing.js';
import { subjectAt } from '../../video/film/subjects.js';
import type { Photo } from '../story.js';

/** About a docs site's column, in CSS pixels, so that the app's text keeps its own size. */
const COLUMN = { width: 720, height: 380 };
/** Room for a ring and its number. */
const MARGIN = 24;
const RINGS_GAP = 15;

/** The part of a photo that holds these boxes, their labels and their card, cut along gutters. */
export function cropTo({ area, survey }: Photo, boxes: Box[]): Box {
  const window = boxOf(area);
  const stage = { ...COLUMN, width: Math.min(COLUMN.width, window.width) };
  const wide = Math.min(stage.width / window.width, stage.height / window.height);
  const lens: Lens = {
    window,
    stage,
    wide,
    sharp: 1,
    legible: 9,
    trim: { width: 0.2, height: 0.2 },
  };
  const seen = boxes.flatMap((box) => intersection(box, window) ?? []);
  if (seen.length === 0) return window;
  const subjects = seen.map((box) => subjectAt(lens, box, undefined, survey, { ...survey }));
  const whole = [...seen, ...subjects.map(({ box }) => box)].reduce(union);
  const subject = intersection(grow(whole, MARGIN), window)!;
  // Each side grows by itself, so that a wide row gets a band and not the whole page.
  const room = {
    width: Math.max(stage.width, subject.width + 2 * MARGIN),
    height: Math.max(stage.height, subject.height + 4 * MARGIN),
  };
  const { crop } = frame(
    { ...lens, stage: room, wide: 0 },
    {
      subject,
      motifs: [
        { box: subject, wishes: subjects.flatMap(({ wishes }) => wishes), surveys: [survey] },
      ],
      scales: [1, 0.9, 0.8, 0.7].map((scale) => ({ scale, cost: 7 * (1 - scale) })),
    },
  ).view;
  return snapOut(crop, 1, window) ?? window;
}

/** Draws in the facing edges of boxes that stand so close that their rings would cross. */
export function apart(boxes: Box[]): Box[] {
  const all = boxes.map((box) => ({ ...box }));
  for (const [a, b] of all.flatMap((a) => all.map((b) => [a, b] as const))) {
    for (const [axis, size] of [
      ['y', 'height'],
      ['x', 'width'],
    ] as const) {
      const gap = b[axis] - a[axis] - a[size];
      if (gap < -2 || !intersection(grow(a, RINGS_GAP), b)) continue;
      const by = Math.min((RINGS_GAP - gap) / 2, a[size] / 4, b[size] / 4);
      a[size] -= by;
      b[size] -= by;
      b[axis] += by;
    }
  }
  return all;
}
