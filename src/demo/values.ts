import { z } from 'zod';
import { LIMITS } from './limits.js';

/** Text. A bare number or boolean is taken as written, so `text: 42` needs no quotes. */
export const text = z
  .union([z.string(), z.number(), z.boolean()], { error: 'expected text' })
  .transform(String);

export const someText = text.pipe(z.string().regex(/\S/, 'expected some text, but it is empty'));

export const milliseconds = z
  .number({ error: 'expected a number of milliseconds, such as 1500' })
  .min(0, 'a time cannot be negative')
  .max(LIMITS.waitMs, `the limit is ${LIMITS.waitMs} ms`);

/** `[x, y]` in CSS pixels from an element's top left corner. */
export const offset = z.tuple([z.number(), z.number()], { error: 'expected [x, y] in pixels' });
