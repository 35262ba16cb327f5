import { clamp } from './geometry.js';

/** How far along, from 0 to 1, something is that started at `since`. */
export function progress(time: number, since: number, duration: number): number {
  return duration <= 0 ? Number(time >= since) : clamp((time - since) / duration, 0, 1);
}

/** The least-jerk curve, which is how a hand moves. */
export function easeInOut(share: number): number {
  return share ** 3 * (10 + share * (6 * share - 15));
}

/** Sets off briskly and lands softly, as a damped spring does, but ends exactly. */
export function settle(share: number): number {
  return 1 - (1 - share) ** 4 * (1 + 4 * share);
}

export function easeOut(share: number): number {
  return 1 - (1 - share) ** 3;
}

/** Opacity of something that shows from `since` to `until`, fades included. */
export function presence(time: number, since: number, until: number, fade: number): number {
  return easeOut(progress(time, since, fade)) * (1 - progress(time, until - fade, fade) ** 2);
}

/**
 * Numbers on their way to a goal. Moves that overlap add up, so a change of goal midway never
 * jerks, and each move ends exactly, so a scene comes to rest.
 */
export class Glide<T extends { [Key in keyof T]: number }> {
  private moves: { from: T; to: T; since: number; duration: number }[] = [];

  constructor(
    public goal: T,
    private readonly ease: (share: number) => number = easeInOut,
  ) {}

  to(goal: T, since: number, duration: number): void {
    this.moves = this.moves.filter((move) => move.since + move.duration > since);
    if (JSON.stringify(goal) === JSON.stringify(this.goal)) return;
    this.moves.push({ from: this.goal, to: goal, since, duration });
    this.goal = goal;
  }

  jump(goal: T): void {
    this.moves = [];
    this.goal = goal;
  }

  get restsAt(): number {
    return Math.max(-Infinity, ...this.moves.map((move) => move.since + move.duration));
  }

  at(time: number): T {
    const value: Record<keyof T, number> = { ...this.goal };
    for (const { from, to, since, duration } of this.moves) {
      const left = 1 - this.ease(progress(time, since, duration));
      for (const key in value) value[key] -= (to[key] - from[key]) * left;
    }
    return value as T;
  }
}

/** An opacity that turns round smoothly when it is switched midway. */
export class Fade {
  private from = 0;
  private since = -Infinity;
  on = false;

  constructor(private readonly duration: number) {}

  set(on: boolean, time: number): void {
    if (on === this.on) return;
    this.from = this.at(time);
    this.since = time;
    this.on = on;
  }

  /** Ends a fade that is under way. */
  complete(): void {
    this.since = -Infinity;
  }

  at(time: number): number {
    const share = easeOut(progress(time, this.since, this.duration));
    return this.on ? 1 - (1 - this.from) * (1 - share) : this.from * (1 - share);
  }
}
