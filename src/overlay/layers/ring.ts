import type { Box, Note, TimedCue } from '../cues.js';
import { boxOf, contains, grow, intersection, toScreen, union, type Camera } from '../geometry.js';
import { layer, type Layer, type Part, type Pen } from '../layer.js';
import type { Look } from '../look.js';
import { easeOut, Fade, Glide, progress } from '../motion.js';
import { fillBox, strokeBox, traceBox } from '../shapes.js';
import { noteLayer } from './note.js';

const TIMES = { fade: 260, land: 420, glide: 480, newPage: 100, note: 240 };
/** From the element outwards, in pixels at a unit of 1. */
export const RING = { gap: 5, radius: 10, width: 2.5, glow: 9, landsFrom: 14 };
const GLOW_BANDS = 6;
/** Each change of a spotlight repaints the whole picture, so it fades in few steps. */
const SHADE_STEPS = 8;
/** Of the page's height: it also dims the title bar of a film's window. */
const SHADE_REACH = 0.25;

function clipOut(pen: Pen, screen: Box, hole: Box, radius = 0): void {
  pen.beginPath();
  traceBox(pen, screen, 0);
  traceBox(pen, hole, radius);
  pen.clip('evenodd');
}

/** What a note points at. Between two short lines that wrap lies other text. */
export function notedPart(lines: Box[]): Box {
  const [first, second] = lines as [Box, Box?];
  return second && !intersection(grow(first, 1), second) ? first : lines.reduce(union);
}

/** The ring around a highlighted element, and the spotlight that dims everything else. */
export class Ring implements Part {
  private readonly box = new Glide<Box>({ x: 0, y: 0, width: 0, height: 0 });
  private readonly fade = new Fade(TIMES.fade);
  private active = false;
  private covers: Box[] = [];
  private lines: Box[] | undefined;
  private note: (Note & { since: number }) | undefined;
  private landedAt = -Infinity;
  private navigatedAt = -Infinity;

  constructor(private readonly look: Look) {}

  /** The element in the ring, if one shows. */
  get target(): Box | null {
    return this.fade.on ? this.box.goal : null;
  }

  cue(cue: TimedCue): void {
    if (cue.kind === 'highlight') {
      this.active = cue.box !== null;
      if (cue.box && this.fade.at(cue.at) > 0.5 && !this.look.reducedMotion) {
        this.box.to(cue.box, cue.at, TIMES.glide);
      } else if (cue.box) {
        this.box.jump(cue.box);
        if (!this.look.reducedMotion) this.landedAt = cue.at;
      }
      if (cue.box) this.note = cue.note && { ...cue.note, since: cue.at + TIMES.note };
      this.show(cue);
    } else if (cue.kind === 'moved' && cue.mark === 'highlight' && this.active) {
      // Not eased: the ring must look fixed to an element that scrolls.
      if (cue.box) this.box.goal = cue.box;
      this.show(cue);
    } else if (cue.kind === 'address') {
      this.navigatedAt = cue.at;
    }
    // A ring whose element went with its page must not linger over the next one.
    if (!this.fade.on && cue.at - this.navigatedAt < TIMES.newPage) this.fade.complete();
  }

  layers(time: number, camera: Camera): Layer[] {
    const alpha = this.fade.at(time);
    if (alpha === 0) return [];
    const { theme, viewport } = this.look;
    const size = Math.max(1, this.look.unit) * Math.sqrt(camera.scale);
    const screen = boxOf(viewport);
    const element = toScreen(this.box.at(time), camera);
    const landing = 1 - easeOut(progress(time, this.landedAt, TIMES.land));
    const spread = RING.landsFrom * landing * size;
    // Around an element that touches the edge of the screen, the ring moves in to stay visible.
    const within = grow(union(screen, element), -RING.width * size);
    // Lines of text leave no room for a gap, or for round corners.
    const [gap, corner] = this.lines ? [size, 4 * size] : [RING.gap * size, RING.radius * size];
    const parts = this.lines?.map((line) => toScreen(line, camera)) ?? [element];
    const outlines = (by: number): Box[] =>
      parts.flatMap((part) => intersection(grow(part, gap + by), within) ?? []);
    const rings = outlines(spread);
    if (!rings.some((ring) => intersection(ring, screen))) return [];
    const radius = corner + spread;

    const covers = this.covers.map((cover) => toScreen(cover, camera));
    const bounds = grow(rings.reduce(union), RING.glow * size + 1);
    const state = [alpha, size, spread, JSON.stringify([covers, parts])];
    const drawn = layer('ring', bounds, state, (pen) => {
      for (const cover of covers) clipOut(pen, screen, cover);
      for (const ring of rings) {
        pen.save();
        for (const other of rings) if (other !== ring) clipOut(pen, screen, other, radius);
        for (let band = GLOW_BANDS; band > 0; band--) {
          const reach = (RING.glow * size * band) / GLOW_BANDS;
          pen.globalAlpha = alpha * (0.085 - 0.011 * band);
          strokeBox(pen, grow(ring, reach / 2), radius + reach / 2, theme.highlight.color, reach);
        }
        pen.globalAlpha = alpha;
        strokeBox(pen, ring, radius, theme.highlight.color, RING.width * size);
        pen.restore();
      }
    });
    const { note } = this;
    const noted = note ? alpha * easeOut(progress(time, note.since, TIMES.fade)) : 0;
    const rest = grow(notedPart(parts), RING.gap * size);
    const marks = note && noted > 0 ? [drawn, noteLayer(this.look, rest, note, noted)] : [drawn];
    if (!theme.highlight.spotlight) return marks;
    const lit = outlines(0);
    const shade = Math.round(alpha * SHADE_STEPS) / SHADE_STEPS;
    const shaded = grow(screen, SHADE_REACH * viewport.height);
    const spotlight = layer('spotlight', shaded, [shade, JSON.stringify(lit)], (pen) => {
      for (const hole of lit) clipOut(pen, shaded, hole, corner);
      pen.globalAlpha = shade;
      fillBox(pen, shaded, 0, theme.highlight.shade ?? 'rgba(8, 8, 14, 0.5)');
    });
    return [spotlight, ...marks];
  }

  private show({
    box,
    covers = [],
    lines,
    at,
  }: Extract<TimedCue, { kind: 'highlight' | 'moved' }>): void {
    const shown = box && intersection(box, boxOf(this.look.viewport));
    const isHidden = !box || covers.some((cover) => contains(cover, shown ?? box));
    if (box) [this.covers, this.lines] = [covers, lines];
    this.fade.set(!isHidden, at);
  }
}
