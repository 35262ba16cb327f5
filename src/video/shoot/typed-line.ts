import { createCanvas, loadImage } from '@napi-rs/canvas';
import type { Box } from '../../overlay/cues.js';
import { grow, intersection, toScreen, union } from '../../overlay/geometry.js';
import { scaleBox, snapOut } from '../boxes.js';
import type { Caret } from '../page/report.js';
import type { Shot } from '../take.js';

/**
 * How many moments one capture may serve, and for how long it may be put off. They are lost if the
 * app then rewrites the text, as an input mask does, so a line has to earn more than the first few.
 */
const BATCH = { first: 2, most: 12, ms: 600 };

/** All that changes when the caret goes from one box to another. Glyphs overhang by part of their height. */
function between(from: Box, to: Box): Box {
  return grow(union(from, to), Math.max(3, 0.3 * to.height));
}

/**
 * Text that is appended to a line, whose capture is put off. Each moment of it is the later
 * picture up to where the caret was then, with a caret drawn there.
 */
export class TypedLine {
  /** Where the take has the caret, or will once the moments are filled in. */
  private start?: Caret;
  private caret?: Caret;
  private moments: { at: number; caret: Box }[] = [];
  private limit = BATCH.first;

  /** What has been typed and not captured. */
  get owed(): Box | undefined {
    const { start, caret } = this;
    return start && caret && caret.box.x > start.box.x ? between(start.box, caret.box) : undefined;
  }

  /** The time of the first moment that waits for its picture. */
  get since(): number | undefined {
    return this.moments[0]?.at;
  }

  /** Answers with what was owed, if the line has become another, so that it cannot be filled in. */
  note(caret: Caret | undefined): Box[] {
    const lost = caret && caret.run === this.caret?.run ? undefined : this.giveUp();
    if (lost) [this.start, this.limit] = [caret, BATCH.first];
    this.caret = caret;
    return lost ?? [];
  }

  /** Answers with what is owed, for the caller to capture as it is now. */
  giveUp(): Box[] {
    const { owed } = this;
    [this.start, this.moments] = [this.caret, []];
    return owed ? [owed] : [];
  }

  /** Notes where the caret is at this time. Answers whether the capture can wait still longer. */
  mark(at: number): boolean {
    const { start, caret, moments } = this;
    if (!start || !caret) return true;
    if (caret.box.x > (moments.at(-1)?.caret ?? start.box).x)
      moments.push({ at, caret: caret.box });
    const isDue = moments.length >= this.limit || at - (this.since ?? at) >= BATCH.ms;
    return moments.length === 0 || !(isDue || caret.isCramped);
  }

  /** The shots for the moments that were marked, from those of what is `owed`. */
  async fillIn(captured: Shot[], density: number): Promise<Shot[]> {
    const [start, moments] = [this.start!, this.moments.splice(0)];
    const shots: Shot[] = [];
    for (const shot of captured) {
      const image = await loadImage(shot.png);
      const inBitmap = (box: Box): Box => scaleBox(toScreen(box, shot.viewpoint), density);
      moments.forEach(({ at, caret }, index) => {
        const changed = between(moments[index - 1]?.caret ?? start.box, caret);
        const bar = inBitmap(caret);
        const area = snapOut(inBitmap(changed), 1, shot.area);
        const text = area && intersection({ ...area, width: Math.floor(bar.x) - area.x }, area);
        if (!area || !text) return;
        const pen = createCanvas(area.width, area.height).getContext('2d');
        pen.drawImage(image, shot.area.x - area.x, shot.area.y - area.y);
        pen.clearRect(text.width, 0, area.width, area.height);
        pen.fillStyle = start.colour;
        pen.fillRect(bar.x - area.x, bar.y - area.y, bar.width, bar.height);
        shots.push({ ...shot, at, area, png: pen.canvas.encodeSync('png') });
      });
    }
    this.start = { ...start, box: moments.at(-1)!.caret };
    this.limit = Math.min(BATCH.most, 2 * this.limit);
    return shots;
  }
}
