import { z } from 'zod';
import { LIMITS } from './limits.js';

/** Text. A bare number or boolean is taken as written, so `text: 42` needs no quotes. */
export const text = z
  .union([z.string(), z.number(), z.boolean()], {
    error: ({ input }) =>
      input === null ? 'expected text; write "" for none' : 'expected text; put it in quotes',
  })
  .transform(String);

export const someText = text.pipe(z.string().regex(/\S/, 'expected some text, but it is empty'));

/** Also takes a number in any spelling that arrives as text: `1.50`, `0500`, `"1500"`. */
export function numeric(schema: z.ZodNumber): z.ZodType<number, number> {
  const spelt = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
  return z.preprocess(
    (value) => (typeof value === 'string' && spelt.test(value) ? Number(value) : value),
    schema,
  ) as z.ZodType<number, number>;
}

export const flag = z.preprocess((value) => {
  if (typeof value !== 'string') return value;
  return /^(true|yes)$/i.test(value) ? true : /^(false|no)$/i.test(value) ? false : value;
}, z.boolean()) as z.ZodType<boolean, boolean>;

export const milliseconds = numeric(
  z
    .number({ error: 'expected a number of milliseconds, such as 1500' })
    .min(0, 'a time cannot be negative')
    .max(LIMITS.waitMs, `the limit is ${LIMITS.waitMs} ms`),
);

/** Names a file in one folder, on every system. */
export const fileName = text.pipe(
  z
    .string()
    .refine(
      (name) =>
        /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]{0,79}$/u.test(name) &&
        !/[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name),
      'this names a file, so use up to 80 letters, digits, "_" and "-", as in post-editor',
    ),
);

/** `[x, y]` in CSS pixels from an element's top left corner. */
export const offset = z.tuple([numeric(z.number()), numeric(z.number())], {
  error: 'expected [x, y] in pixels',
});
