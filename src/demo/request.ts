import { z } from 'zod';
import { milliseconds, someText, text } from './values.js';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'] as const;

/** HTTP headers by name. No message quotes a value, which may be a secret. */
export const headersSchema = z.record(
  z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/),
  text.pipe(z.string().regex(/^[\t -~]*$/, "a header's value is one line of ASCII")),
  { error: ({ code }) => (code === 'invalid_key' ? 'this is no name for a header' : undefined) },
);

export const requestSchema = z
  .strictObject({
    url: someText,
    method: z
      .preprocess((name) => (typeof name === 'string' ? name.toUpperCase() : name), z.enum(METHODS))
      .optional(),
    json: z.unknown().optional(),
    headers: headersSchema.optional(),
    as: z
      .string()
      .regex(/^[A-Za-z]\w*$/, 'expected a name of letters, digits and _, such as order')
      .optional(),
    timeout: milliseconds.optional(),
  })
  .refine(
    ({ method = '', json }) => json === undefined || !/^(GET|HEAD)$/.test(method),
    'a GET or HEAD request has no body. Leave out "json", or use POST',
  );
