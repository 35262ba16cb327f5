import { z } from 'zod';
import { DEMO_VERSION, type Viewport } from './demo.js';
import { LIMITS } from './limits.js';
import { numeric, someText, text } from './values.js';

const { min, max } = LIMITS.viewport;

export const viewportSchema: z.ZodType<Viewport> = z
  .string({ error: 'expected a size such as 1280x720' })
  .regex(/^\d+ ?[xX×] ?\d+$/, 'expected a size such as 1280x720')
  .transform((size) => {
    const [width = 0, height = 0] = size.split(/[xX×]/).map(Number);
    return { width, height };
  })
  .refine(
    ({ width, height }) => Math.min(width, height) >= min && Math.max(width, height) <= max,
    `each side must be from ${min} to ${max} pixels`,
  );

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

/** A demo file's keys. Its steps are read one by one, so that every faulty one is reported. */
export const headerSchema = z.strictObject({
  version: numeric(z.int().min(1).max(DEMO_VERSION))
    .optional()
    .describe('The version of the file format.'),
  title: text.optional().describe('Shown in lists, on the library page and in the video file.'),
  start_at: someText.optional().describe('The first page: a path, or a full URL. Default `/`.'),
  seed: someText.nullish().describe('A script in `demos/seeds/`, run before anything else.'),
  now: nowSchema.nullish().describe("Where the seed's clock and the browser's clock start."),
  viewport: viewportSchema.optional().describe('The page size. Default `1280x720`.'),
  setup: z
    .array(z.unknown())
    .nullish()
    .describe('Steps done off camera, at full speed, before `start_at`.'),
  steps: z
    .array(z.unknown(), { error: 'expected a list of steps, each starting with "- "' })
    .describe('What the audience sees.'),
});
