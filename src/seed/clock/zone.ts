import { Temporal } from 'temporal-polyfill';
import { checkTimezone } from './instant.js';

export const DAY_MS = 86_400_000;

/**
 * Converts between instants and wall-clock times, both as milliseconds: a wall-clock time is the
 * instant that reads the same in UTC. Temporal is asked once per day, and near a change of offset;
 * asking it every time would take longer than all the inserts of a large script.
 */
export class Zone {
  private readonly offsetsByDay = new Map<number, number>();

  constructor(readonly name: string) {
    if (name !== 'UTC') checkTimezone(name);
  }

  toWall(instant: number): number {
    return instant + (this.steadyOffset(instant) ?? this.exactOffset(instant));
  }

  /** A time that the zone skips moves forward; one that it repeats is the first of the two. */
  fromWall(wall: number): number {
    const offset = this.steadyOffset(wall);
    if (offset !== undefined) return wall - offset;
    const time = Temporal.Instant.fromEpochMilliseconds(wall).toZonedDateTimeISO('UTC');
    return time.toPlainDateTime().toZonedDateTime(this.name).epochMilliseconds;
  }

  /** As in `2026-03-02T09:00:00.000`. */
  wallText(instant: number): string {
    return new Date(this.toWall(instant)).toISOString().slice(0, -1);
  }

  /** The offset, if it holds from the day before to the day after. */
  private steadyOffset(time: number): number | undefined {
    if (this.name === 'UTC') return 0;
    const day = Math.floor(time / DAY_MS);
    const offset = this.dayOffset(day - 1);
    return offset === this.dayOffset(day + 2) ? offset : undefined;
  }

  private dayOffset(day: number): number {
    const offset = this.offsetsByDay.get(day) ?? this.exactOffset(day * DAY_MS);
    this.offsetsByDay.set(day, offset);
    return offset;
  }

  private exactOffset(instant: number): number {
    const time = Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO(this.name);
    return time.offsetNanoseconds / 1e6;
  }
}
