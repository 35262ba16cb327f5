import type { Target } from '../demo/target.js';
import type { Cue, Mark, TimedCue } from './cues.js';

/** An element that a ring or the zoom is on, in terms that outlive the element. */
export interface Marked {
  /** Absent for an element that the page cannot reach, whose box arrives in `moved` cues. */
  target?: Target;
  /** More elements that it holds. */
  others?: Target[];
  scale?: number;
  note?: string;
}

/** What the next page needs to carry on where this one stops. Times count back from 0. */
export interface Keepsake {
  cues: TimedCue[];
  marks: Partial<Record<Mark, Marked>>;
}

/** The kinds of cue whose effect does not belong to one page's layout. */
const LASTING: Cue['kind'][] = ['subtitle', 'cursor', 'click', 'keys', 'chapter', 'dialog'];

/** The latest cue of each kind, which is enough to rebuild a scene after a page load. */
export class Memory {
  readonly marks: Keepsake['marks'] = {};
  private readonly latest = new Map<Cue['kind'], TimedCue>();

  note(cue: TimedCue): void {
    const newer = cue.at >= (this.latest.get(cue.kind)?.at ?? -Infinity);
    if (newer && LASTING.includes(cue.kind)) this.latest.set(cue.kind, cue);
  }

  get cues(): TimedCue[] {
    return [...this.latest.values()];
  }

  pack(now: number): Keepsake {
    return { cues: this.cues.map((cue) => ({ ...cue, at: cue.at - now })), marks: this.marks };
  }

  unpack({ cues, marks }: Keepsake, now: number): void {
    for (const cue of cues) this.note({ ...cue, at: cue.at + now });
    Object.assign(this.marks, marks);
  }
}
