import type { Viewport } from '../demo/demo.js';
import type { Box, Point } from './cues.js';

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

export function boxOf({ width, height }: Viewport): Box {
  return { x: 0, y: 0, width, height };
}

export function centreOf(box: Box): Point {
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

export function grow(box: Box, by: number): Box {
  return { x: box.x - by, y: box.y - by, width: box.width + 2 * by, height: box.height + 2 * by };
}

export function around(point: Point, radius: number): Box {
  return grow({ x: point.x, y: point.y, width: 0, height: 0 }, radius);
}

export function union(a: Box, b: Box): Box {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  const width = Math.max(a.x + a.width, b.x + b.width) - x;
  return { x, y, width, height: Math.max(a.y + a.height, b.y + b.height) - y };
}

export function intersection(a: Box, b: Box): Box | null {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : null;
}

export function areaOf(box: Box | null): number {
  return box ? box.width * box.height : 0;
}

/** To within half a pixel. */
export function contains(outer: Box, inner: Box): boolean {
  const both = union(outer, inner);
  return both.width - outer.width < 0.5 && both.height - outer.height < 0.5;
}

/** `x` and `y` are the point of the page that shows in the top left corner. */
export interface Camera extends Point {
  scale: number;
}

export const WIDE: Camera = { x: 0, y: 0, scale: 1 };

function transform<T extends Point>(shape: T, x: number, y: number, scale: number): T {
  const { width, height } = shape as Partial<Box>;
  const size = width !== undefined && { width: width * scale, height: (height ?? 0) * scale };
  return { ...shape, x, y, ...size };
}

/** Where a point or box of the page shows on screen. */
export function toScreen<T extends Point>(shape: T, { x, y, scale }: Camera): T {
  return transform(shape, (shape.x - x) * scale, (shape.y - y) * scale, scale);
}

export function toPage<T extends Point>(shape: T, { x, y, scale }: Camera): T {
  return transform(shape, shape.x / scale + x, shape.y / scale + y, 1 / scale);
}
