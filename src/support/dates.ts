type Zoned = Record<'toPlainDateTime' | 'toPlainDate' | 'toPlainTime', () => unknown>;

interface TemporalApi {
  Now: { timeZoneId(): string };
  Instant: { fromEpochMilliseconds(ms: number): { toZonedDateTimeISO(zone: string): Zoned } };
}

/**
 * Makes `Date`, `Intl` and `Temporal` take the present from `now`, in a page, a worker or Node.
 * Timers are left alone. It uses nothing outside itself, so its text can run in another realm.
 */
export function replaceDates(now: () => number): void {
  const RealDate = Date;
  RealDate.now = () => now();
  globalThis.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
    apply: () => new RealDate(now()).toString(),
    construct: (target, args, kind) =>
      Reflect.construct(target, args.length > 0 ? args : [now()], kind),
  });

  const formats = Intl.DateTimeFormat.prototype;
  const formatOf = Object.getOwnPropertyDescriptor(formats, 'format')?.get;
  Object.defineProperty(formats, 'format', {
    get(this: Intl.DateTimeFormat) {
      const format = formatOf?.call(this) as Intl.DateTimeFormat['format'];
      return (when: Date | number = now()) => format(when);
    },
  });
  const { formatToParts } = formats;
  formats.formatToParts = function (when: Date | number = now()) {
    return formatToParts.call(this, when);
  };

  const { Temporal } = globalThis as { Temporal?: TemporalApi };
  if (!Temporal) return;
  const instant = () => Temporal.Instant.fromEpochMilliseconds(now());
  const zoned = (zone = Temporal.Now.timeZoneId()): Zoned => instant().toZonedDateTimeISO(zone);
  Object.assign(Temporal.Now, {
    instant,
    zonedDateTimeISO: zoned,
    plainDateTimeISO: (zone?: string) => zoned(zone).toPlainDateTime(),
    plainDateISO: (zone?: string) => zoned(zone).toPlainDate(),
    plainTimeISO: (zone?: string) => zoned(zone).toPlainTime(),
  });
}
