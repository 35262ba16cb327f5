import { z } from 'zod';

/** The config's `browser`: the path of a Chromium-based browser, or the long form. */
export const browserSchema = z.union([
  z.string().min(1),
  z.strictObject({
    executable: z.string().min(1).optional(),
    /** A remote Playwright server. */
    endpoint: z
      .string()
      .regex(/^wss?:\/\//, 'expected a ws:// or wss:// URL')
      .optional(),
    args: z.array(z.string()).optional(),
  }),
]);

export type BrowserOptions = z.output<typeof browserSchema>;
