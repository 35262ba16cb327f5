import { Temporal } from 'temporal-polyfill';
import { ShowrunnerError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';

const HAS_OFFSET = /[T ][\d:.,]+(Z|[+-]\d\d(:?\d\d)?)$/i;

export function checkTimezone(timezone: string): void {
  try {
    Temporal.Instant.fromEpochMilliseconds(0).toZonedDateTimeISO(timezone);
  } catch {
    const hint = didYouMean(timezone, Intl.supportedValuesOf('timeZone'));
    throw new ShowrunnerError(
      'USAGE',
      `"${timezone}" is not a time zone.${hint || ' Use a name such as Europe/Lisbon or UTC.'}`,
    );
  }
}

/** Like `parseInstant`, but exact to the nanosecond, and undefined for anything but ISO 8601. */
export function readInstant(text: string, timezone: string): Temporal.Instant | undefined {
  try {
    return HAS_OFFSET.test(text)
      ? Temporal.Instant.from(text)
      : Temporal.PlainDateTime.from(text).toZonedDateTime(timezone).toInstant();
  } catch {
    return undefined;
  }
}

/** An ISO 8601 date or time. Without an offset it is the wall-clock time in `timezone`. */
export function parseInstant(text: string, timezone: string): Date {
  checkTimezone(timezone);
  const instant = readInstant(text.trim(), timezone);
  if (!instant) {
    throw new ShowrunnerError(
      'USAGE',
      `"${text}" is not a time. Write it as 2026-03-02T10:00:00Z, or without the Z for that time in ${timezone}.`,
    );
  }
  return new Date(instant.epochMilliseconds);
}
