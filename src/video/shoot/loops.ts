import type { Box } from '../../overlay/cues.js';
import { contains } from '../../overlay/geometry.js';
import type { Loop } from '../page/report.js';
import type { Shot } from '../take.js';

/** Of a longer period than fits, only the start is kept. */
const MOST = { bytes: 96 * 2 ** 20, turns: 3000 };

/** What took the picture from one phase to the next. */
export interface Turn {
  boxes: Box[] | 'all';
  shots: Shot[];
  /** Something else has changed since, so it has to be seen again before it is used. */
  isDoubted: boolean;
}

const bytesOf = (shots: Shot[]): number => shots.reduce((sum, { png }) => sum + png.length, 0);

/** Keeps the shots of animations that repeat, so that each is shot for one period only. */
export class Loops {
  private readonly turns = new Map<string, Turn>();
  private bytes = 0;
  private shotPhase?: string;
  private phase?: string;
  private isAlone = false;

  note(loop: Loop | undefined): void {
    this.phase = loop?.phase;
    this.isAlone &&= loop?.isAlone ?? false;
  }

  /** Names what has happened since the last call, if that is only a turn of the animations. */
  turn(): string | undefined {
    const { shotPhase, phase, isAlone } = this;
    [this.shotPhase, this.isAlone] = [phase, true];
    if (!isAlone) this.doubt();
    return isAlone && shotPhase && phase ? `${shotPhase} ${phase}` : undefined;
  }

  doubt(): void {
    for (const turn of this.turns.values()) turn.isDoubted = true;
  }

  recall(name: string): Turn | undefined {
    return this.turns.get(name);
  }

  keep(name: string, boxes: Turn['boxes'], shots: Shot[]): void {
    if (this.turns.has(name) || this.bytes > MOST.bytes || this.turns.size >= MOST.turns) return;
    this.turns.set(name, { boxes, shots, isDoubted: false });
    this.bytes += bytesOf(shots);
  }

  /** A turn that still looks the same speaks for all within its area. One that does not, against all. */
  confirm(turn: Turn, shots: Shot[]): boolean {
    const isSame =
      shots.length === turn.shots.length &&
      shots.every(({ png }, index) => Buffer.compare(png, turn.shots[index]!.png) === 0);
    const isSeen = ({ area }: Shot): boolean => shots.some((shot) => contains(shot.area, area));
    for (const [name, other] of this.turns) {
      if (isSame) other.isDoubted &&= !other.shots.every(isSeen);
      else if (other.isDoubted && this.turns.delete(name)) this.bytes -= bytesOf(other.shots);
    }
    return isSame;
  }
}
