import type { Box, TimedCue } from './cues.js';
import { intersection, union, type Camera } from './geometry.js';

/** The part of the Canvas 2D API that a page and @napi-rs/canvas have in common. */
export type Pen = Pick<
  CanvasRenderingContext2D,
  | 'arc'
  | 'beginPath'
  | 'clip'
  | 'closePath'
  | 'direction'
  | 'fillRect'
  | 'fillText'
  | 'font'
  | 'globalAlpha'
  | 'lineCap'
  | 'lineJoin'
  | 'lineTo'
  | 'lineWidth'
  | 'moveTo'
  | 'rect'
  | 'restore'
  | 'rotate'
  | 'roundRect'
  | 'save'
  | 'scale'
  | 'stroke'
  | 'textAlign'
  | 'translate'
> & {
  fillStyle: unknown;
  strokeStyle: unknown;
  drawImage(image: unknown, ...place: number[]): void;
  fill(rule?: CanvasFillRule): void;
  createLinearGradient(
    ...line: [number, number, number, number]
  ): Pick<CanvasGradient, 'addColorStop'>;
};

/** One thing on top of the app at one moment, in CSS pixels of the screen: zoom is applied. */
export interface Layer {
  /** Unique in a picture, and the same from one picture to the next. */
  name: string;
  /** Equal keys mean equal pixels. */
  key: string;
  /** Nothing is painted outside, shadows included. */
  bounds: Box;
  /** It belongs to the picture and not to the page, so a film's camera leaves it in view. */
  pinned?: boolean;
  /** Leaves the pen as it found it. */
  paint(pen: Pen): void;
}

/** One kind of thing in a scene. It is told the cues in order, and asked about later times only. */
export interface Part {
  /** Whether its layers are pinned to the picture. */
  readonly pinned?: boolean;
  /** May answer with cues that follow from this one, at later times. */
  cue(cue: TimedCue): TimedCue[] | void;
  layers(time: number, camera: Camera): Layer[];
}

/** `state` lists everything beside the bounds that the pixels depend on. */
export function layer(
  name: string,
  bounds: Box,
  state: (string | number | boolean)[],
  paint: (pen: Pen) => void,
): Layer {
  const key = [name, bounds.x, bounds.y, bounds.width, bounds.height, ...state]
    .map((value) => (typeof value === 'number' ? value.toFixed(3) : value))
    .join('|');
  return {
    name,
    key,
    bounds,
    paint(pen) {
      pen.save();
      paint(pen);
      pen.restore();
    },
  };
}

/** The areas to repaint between two pictures. None overlaps another. */
export function changedAreas(before: readonly Layer[], after: readonly Layer[]): Box[] {
  const missing = (from: readonly Layer[], other: readonly Layer[]): Layer[] =>
    from.filter(({ key }) => !other.some((twin) => twin.key === key));
  const areas: Box[] = [];
  for (let { bounds } of [...missing(before, after), ...missing(after, before)]) {
    for (let at; (at = areas.findIndex((area) => intersection(area, bounds))) >= 0;) {
      bounds = union(bounds, areas.splice(at, 1)[0]!);
    }
    areas.push(bounds);
  }
  return areas;
}
