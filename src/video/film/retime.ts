import { progress } from '../../overlay/motion.js';

/** In milliseconds: enough to put one moment before or after another. */
export const EPSILON = 1e-3;

/** From `at` on, the film is `by` milliseconds further behind the take; gradually, `over` a time. */
export interface Shift {
  at: number;
  over: number;
  by: number;
  /** It holds the picture even in the middle of an animation. */
  isStill?: boolean;
}

/** The film's time for a time of the take. */
export function retimed(shifts: readonly Shift[], time: number): number {
  return shifts.reduce((sum, { at, over, by }) => sum + by * progress(time, at, over), time);
}

/** Pictures that follow each other this closely are an animation, which a pause waits out for a while. */
const ANIMATION = { gapMs: 70, mostMs: 700 };

/** The film's times for the app's pictures. A pause does not freeze what is still sliding into place. */
export function retimedPictures(shifts: readonly Shift[], times: readonly number[]): number[] {
  const delayed = shifts.map((shift) => {
    if (shift.over > 0 || shift.isStill) return shift;
    let at = shift.at;
    for (const time of times) {
      if (time > at && time - at < ANIMATION.gapMs && time - shift.at < ANIMATION.mostMs) at = time;
    }
    const isEndless = at - shift.at > ANIMATION.mostMs - ANIMATION.gapMs;
    return { ...shift, at: (isEndless ? shift.at : at) + EPSILON };
  });
  return times.map((time) => retimed(delayed, time));
}
