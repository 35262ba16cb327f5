import { z } from 'zod';

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?:Z|[-+]\d\d(?::?\d\d)?)?)?$/i;

function isRealTime(time: string): boolean {
  const day = ISO_TIME.exec(time)?.[1] ?? '';
  const date = new Date(day);
  return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(day);
}

const TIME_ADVICE = 'expected a time such as 2026-03-02T10:00:00Z';

export const nowSchema: z.ZodType<string> = z
  .string({ error: TIME_ADVICE })
  .refine(isRealTime, TIME_ADVICE);

/** Each unit of a `clock` step, from the longest, with its usual length in seconds. */
export const TIME_UNITS = {
  y: { name: 'year', seconds: 365 * 86_400 },
  mo: { name: 'month', seconds: 30 * 86_400 },
  w: { name: 'week', seconds: 7 * 86_400 },
  d: { name: 'day', seconds: 86_400 },
  h: { name: 'hour', seconds: 3600 },
  m: { name: 'minute', seconds: 60 },
  s: { name: 'second', seconds: 1 },
} as const;

export type Span = Partial<Record<keyof typeof TIME_UNITS, number>>;

const PART = new RegExp(`(\\d{1,9})(${Object.keys(TIME_UNITS).join('|')})`, 'g');
const SPAN = new RegExp(`^[-+](?:${PART.source} ?)+$`);

/** `-1d12h` is `{d: -1, h: -12}`. Undefined for anything but a span. */
export function spanOf(text: string): Span | undefined {
  if (!SPAN.test(text)) return undefined;
  const span: Span = {};
  for (const [, count, name] of text.matchAll(PART)) {
    const unit = name as keyof Span;
    span[unit] = (span[unit] ?? 0) + Number(`${text[0]}${count}`);
  }
  return span;
}

const ADVICE = `expected a span with its sign, such as +14d or -2h (${Object.keys(TIME_UNITS).join(', ')}), or a time such as 2026-03-02T10:00:00Z`;

export const timeMoveSchema: z.ZodType<string> = z
  .string({ error: ADVICE })
  .refine((text) => spanOf(text) !== undefined || nowSchema.safeParse(text).success, ADVICE);
