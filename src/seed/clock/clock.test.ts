import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, it } from 'vitest';
import { alterClock, setClock } from './clock.js';
import { parseInstant } from './instant.js';
import { Zone } from './zone.js';

const iso = (time: number) => new Date(time).toISOString().replace(':00.000', '');

describe('the clock', () => {
  it.each([
    ['2026-01-31T10:00Z', { M: 1 }, 'UTC', '2026-02-28T10:00Z'],
    ['2024-02-29T10:00Z', { Y: 1 }, 'UTC', '2025-02-28T10:00Z'],
    ['2026-01-30T23:00Z', { M: 1, h: 1, D: 1 }, 'UTC', '2026-03-01T00:00Z'],
    ['2024-01-31T10:00Z', { Y: -1, M: 1 }, 'UTC', '2023-02-28T10:00Z'],
    ['2026-03-28T09:00Z', { D: 1 }, 'Europe/Lisbon', '2026-03-29T08:00Z'],
    ['2026-03-28T09:00Z', { h: 24 }, 'Europe/Lisbon', '2026-03-29T09:00Z'],
  ])('shifts %s by %j in %s', (from, by, zone, to) => {
    expect(iso(alterClock(Date.parse(from), by, new Zone(zone)))).toBe(to);
  });

  it.each([
    ['2026-03-02T10:20:30.400Z', { h: 9, m: 0, s: 0 }, 'UTC', '2026-03-02T09:00Z'],
    ['2026-01-31T10:00Z', { M: 2 }, 'UTC', '2026-02-28T10:00Z'],
    ['2026-02-10T10:00Z', { D: 31, M: 3 }, 'UTC', '2026-03-31T10:00Z'],
    ['2026-03-02T10:00Z', { Y: 50 }, 'UTC', '0050-03-02T10:00Z'],
    ['2026-03-29T12:00Z', { h: 1, m: 30 }, 'Europe/Lisbon', '2026-03-29T01:30Z'],
    ['2026-10-25T01:10Z', { m: 20 }, 'Europe/Lisbon', '2026-10-25T01:20Z'],
  ])('sets %s to %j in %s', (from, fields, zone, to) => {
    expect(iso(setClock(Date.parse(from), fields, new Zone(zone)))).toBe(to);
  });

  it('refuses to leave the calendar', () => {
    for (const by of [{ Y: 8000 }, { D: 1e300 }, { s: -Infinity }]) {
      expect(() => alterClock(Date.now(), by, new Zone('Asia/Tokyo'))).toThrow('years 1 to 9999');
    }
  });

  const zones = ['UTC', 'Europe/Lisbon', 'America/New_York', 'Australia/Lord_Howe', 'Pacific/Apia'];
  // Near changes of offset, where the mistakes are. Apia skipped 30 December 2011 altogether.
  const anchors = [
    '2026-03-29',
    '2026-10-25',
    '2026-03-08',
    '2026-11-01',
    '2026-04-05',
    '2011-12-30',
  ];
  const moment = fc
    .tuple(
      fc.constantFrom(...anchors),
      fc.integer({ min: -300, max: 300 }),
      fc.constantFrom(...zones),
    )
    .map(([anchor, quarters, zone]) =>
      Temporal.Instant.from(`${anchor}T00:00Z`)
        .add({ minutes: quarters * 15 })
        .toZonedDateTimeISO(zone),
    );
  const small = fc.oneof(
    fc.constant(0),
    fc.integer({ min: -3, max: 3 }),
    fc.integer({ min: -40, max: 40 }),
  );

  it('shifts as Temporal does, one unit after another', () => {
    fc.assert(
      fc.property(
        moment,
        fc.record({ s: small, m: small, h: small, D: small, M: small, Y: small }),
        (time, by) => {
          let expected = time.add({ seconds: by.s }).add({ minutes: by.m }).add({ hours: by.h });
          if (by.D || by.M || by.Y) {
            const wall = expected
              .toPlainDateTime()
              .add({ days: by.D })
              .add({ months: by.M })
              .add({ years: by.Y });
            expected = wall.toZonedDateTime(time.timeZoneId);
          }
          expect(alterClock(time.epochMilliseconds, by, new Zone(time.timeZoneId))).toBe(
            expected.epochMilliseconds,
          );
        },
      ),
      { seed: 1, numRuns: 400 },
    );
  });

  it('sets the time of day as Temporal does', () => {
    fc.assert(
      fc.property(moment, fc.nat(23), fc.nat(59), (time, h, m) => {
        expect(setClock(time.epochMilliseconds, { h, m, s: 0 }, new Zone(time.timeZoneId))).toBe(
          time.with({ hour: h, minute: m, second: 0 }).epochMilliseconds,
        );
      }),
      { seed: 2, numRuns: 400 },
    );
  });
});

describe('parseInstant', () => {
  it('reads an offset, or else the zone', () => {
    expect(iso(+parseInstant('2026-07-01T09:00:00+02:00', 'Asia/Tokyo'))).toBe('2026-07-01T07:00Z');
    expect(iso(+parseInstant('2026-07-01 09:00', 'Asia/Tokyo'))).toBe('2026-07-01T00:00Z');
    expect(iso(+parseInstant('2026-07-01', 'UTC'))).toBe('2026-07-01T00:00Z');
  });

  it('names what is wrong', () => {
    expect(() => parseInstant('2026-02-30', 'UTC')).toThrow('is not a time');
    expect(() => parseInstant('2026-02-03', 'Europe/Lisbn')).toThrow(
      'Did you mean "Europe/Lisbon"?',
    );
  });
});
