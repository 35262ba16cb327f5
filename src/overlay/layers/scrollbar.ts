import type { Box, TimedCue } from '../cues.js';
import { grow, toScreen, type Camera } from '../geometry.js';
import { layer, type Layer, type Part } from '../layer.js';
import { progress } from '../motion.js';
import { fillBox } from '../shapes.js';

const TIMES = { rest: 300, fade: 200 };

/** The thumb of whatever scrolls. It is dark with a light rim, to show on any page. */
export class Scrollbar implements Part {
  private thumbs: Box[] = [];
  private movedAt = -Infinity;

  cue(cue: TimedCue): void {
    if (cue.kind === 'scrolled') [this.thumbs, this.movedAt] = [cue.thumbs, cue.at];
    else if (cue.kind === 'address') this.thumbs = [];
  }

  layers(time: number, camera: Camera): Layer[] {
    const alpha = 1 - progress(time, this.movedAt + TIMES.rest, TIMES.fade);
    if (alpha === 0) return [];
    return this.thumbs.map((thumb, index) => {
      const box = toScreen(thumb, camera);
      return layer(`scrollbar-${index}`, grow(box, 2), [alpha], (pen) => {
        pen.globalAlpha = alpha;
        fillBox(pen, grow(box, 1), Infinity, 'rgba(255, 255, 255, 0.5)');
        fillBox(pen, box, Infinity, 'rgba(20, 20, 26, 0.55)');
      });
    });
  }
}
