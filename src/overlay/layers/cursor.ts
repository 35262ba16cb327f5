import type { Point, TimedCue } from '../cues.js';
import { around, clamp, mix, toScreen, type Camera } from '../geometry.js';
import { layer, type Layer, type Part, type Pen } from '../layer.js';
import type { Look } from '../look.js';
import { easeInOut, easeOut, Fade, progress } from '../motion.js';

const TIMES = { fade: 220, press: 240, ripple: 420 };
/** The arrow's outline with its tip at the origin, one unit tall. */
const ARROW = [
  [0, 0],
  [0, 0.87],
  [0.205, 0.685],
  [0.345, 1],
  [0.495, 0.935],
  [0.36, 0.63],
  [0.63, 0.63],
] as const;

interface Journey {
  from: Point;
  /** The path bends towards this point, as a hand that turns at the wrist does. */
  bend: Point;
  to: Point;
  since: number;
  duration: number;
}

function paintArrow(pen: Pen, color: string, alpha: number): void {
  const outline = (style: string, width: number, drop = 0): void => {
    pen.beginPath();
    for (const [x, y] of ARROW) pen.lineTo(x + drop / 3, y + drop);
    pen.closePath();
    pen.strokeStyle = style;
    pen.lineWidth = width;
    pen.stroke();
  };
  pen.lineJoin = 'round';
  pen.globalAlpha = alpha;
  for (const width of [0.42, 0.34, 0.26, 0.19]) outline('rgba(0, 0, 0, 0.055)', width, 0.06);
  outline('#ffffff', 0.15);
  pen.fillStyle = color;
  pen.fill();
}

function paintFingertip(pen: Pen, color: string, alpha: number): void {
  pen.beginPath();
  pen.arc(0, 0, 0.72, 0, 2 * Math.PI);
  pen.globalAlpha = alpha * 0.3;
  pen.fillStyle = color;
  pen.fill();
  pen.globalAlpha = alpha * 0.18;
  pen.strokeStyle = '#000000';
  pen.lineWidth = 0.19;
  pen.stroke();
  pen.globalAlpha = alpha * 0.95;
  pen.strokeStyle = '#ffffff';
  pen.lineWidth = 0.1;
  pen.stroke();
}

/** The pointer and the ripples of its clicks. Like a real one, it hides while keys are pressed. */
export class Cursor implements Part {
  private readonly fade = new Fade(TIMES.fade);
  private readonly grip = new Fade(120);
  private journey: Journey;
  private clicks: (Point & { at: number; right: boolean })[] = [];

  constructor(private readonly look: Look) {
    const start = { x: look.viewport.width * 0.5, y: look.viewport.height * 0.6 };
    this.journey = { from: start, bend: start, to: start, since: -Infinity, duration: 0 };
  }

  cue(cue: TimedCue): void {
    if (cue.kind === 'cursor') {
      this.setOff(cue.to, cue.at, cue.duration, cue.straight ?? false);
      this.fade.set(true, cue.at);
    } else if (cue.kind === 'click') {
      const click = { ...this.position(cue.at), at: cue.at, right: cue.button === 'right' };
      this.clicks = [...this.clicks.slice(-1), click];
      this.fade.set(true, cue.at);
    } else if (cue.kind === 'address') {
      // On the next page a ripple would mark whatever happens to be there.
      this.clicks = [];
    } else if (cue.kind === 'grip') {
      this.grip.set(cue.down, cue.at);
    } else if (
      cue.kind === 'chapter' ||
      cue.kind === 'idle' ||
      cue.kind === 'keys' ||
      cue.kind === 'time' ||
      (cue.kind === 'typing' && cue.box)
    ) {
      this.fade.set(false, cue.at);
    }
  }

  layers(time: number, camera: Camera): Layer[] {
    const { theme, unit, phone } = this.look;
    const { style, color } = theme.cursor;
    if (style === 'none') return [];
    const size = (theme.cursor.size ?? 22 * Math.max(1, unit)) * Math.sqrt(camera.scale);
    const alpha = this.fade.at(time);
    if (alpha === 0) return [];
    const ripples = this.ripples(time, camera, size, alpha);

    const touch = style === 'touch' || (style === 'auto' && phone);
    const press = progress(time, this.clicks.at(-1)?.at ?? -Infinity, TIMES.press);
    const pressed = Math.max(Math.sin(Math.PI * Math.sqrt(press)), this.grip.at(time));
    const scale = size * (1 - 0.16 * pressed);
    const tip = toScreen(this.position(time), camera);
    const middle = touch ? tip : { x: tip.x + size * 0.35, y: tip.y + size * 0.55 };
    const pointer = layer('cursor', around(middle, size * 0.85 + 1), [alpha, scale], (pen) => {
      pen.translate(tip.x, tip.y);
      pen.scale(scale, scale);
      (touch ? paintFingertip : paintArrow)(pen, color, alpha);
    });
    return [...ripples, pointer];
  }

  private ripples(time: number, camera: Camera, size: number, alpha: number): Layer[] {
    return this.clicks.flatMap((click, index) => {
      const share = progress(time, click.at, TIMES.ripple);
      if (share === 1) return [];
      const centre = toScreen(click, camera);
      const radius = size * (this.look.reducedMotion ? 1 : mix(0.25, 1.3, easeOut(share)));
      const state = [share, alpha, click.right];
      return layer(`click-${index}`, around(centre, radius + size * 0.1), state, (pen) => {
        pen.fillStyle = pen.strokeStyle = this.look.theme.highlight.color;
        pen.lineWidth = size * 0.09;
        // A right click shows as two rings, a left one as a disc.
        for (const part of click.right ? [1, 0.6] : [1]) {
          pen.beginPath();
          pen.arc(centre.x, centre.y, radius * part, 0, 2 * Math.PI);
          pen.globalAlpha = 0.3 * alpha * (1 - share);
          if (!click.right) pen.fill();
          pen.globalAlpha = 0.9 * alpha * (1 - share);
          pen.stroke();
        }
      });
    });
  }

  private setOff(to: Point, since: number, duration: number, straight: boolean): void {
    const { viewport, reducedMotion } = this.look;
    const from = this.position(since);
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    // The arc bows upwards whichever way the cursor goes, and never leaves the screen.
    const bow = straight ? 0 : dx < 0 ? -0.13 : 0.13;
    const bend = {
      x: clamp(from.x + dx / 2 + dy * bow, 0, viewport.width),
      y: clamp(from.y + dy / 2 - dx * bow, 0, viewport.height),
    };
    this.journey = { from, bend, to, since, duration: reducedMotion ? 0 : duration };
  }

  private position(time: number): Point {
    const { from, bend, to, since, duration } = this.journey;
    const share = easeInOut(progress(time, since, duration));
    const along = (axis: 'x' | 'y'): number =>
      mix(mix(from[axis], bend[axis], share), mix(bend[axis], to[axis], share), share);
    return { x: along('x'), y: along('y') };
  }
}
