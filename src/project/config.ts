import { z } from 'zod';
import { accessShape } from '../browser/access.js';
import { browserSchema } from '../browser/options.js';
import { themeSchema } from '../demo/style.js';
import { localeSchema, timezoneSchema } from '../demo/visitor.js';
import { isHttpUrl } from '../support/http-url.js';
import { videoSchema, voiceSchema } from '../video/options.js';

export const httpUrlSchema = z
  .string()
  .refine(isHttpUrl, 'expected a full URL, such as http://localhost:3000');

const databaseSchema = z
  .strictObject({
    url: z.string().optional(),
    embedded: z.boolean().optional(),
    migrations: z.string().optional(),
    allowRemote: z.boolean().optional(),
    sandbox: z.boolean().optional(),
  })
  .refine(({ url, embedded }) => !(url && embedded), 'give either "url" or "embedded", not both');

// A pasted command can have non-breaking spaces, which no shell splits at.
const commandSchema = z
  .string()
  .min(1)
  .transform((command) => command.replaceAll('\u00a0', ' '));

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  baseUrl: httpUrlSchema.optional(),
  allowedOrigins: z.array(httpUrlSchema).default([]),
  allowErrors: z.array(z.string().min(1)).default([]),
  app: z
    .strictObject({
      command: commandSchema.optional(),
      reset: commandSchema.optional(),
      clock: z.boolean().optional(),
      env: z.record(z.string(), z.union([z.string(), z.number(), z.undefined()])).default({}),
      timeout: z.number().positive().default(60_000),
    })
    .refine(({ command, reset }) => command ?? reset, 'give "command", "reset" or both')
    .refine(({ command, clock }) => command ?? !clock, {
      path: ['clock'],
      error: 'needs "command": only an app that Showrunner starts can be put on its clock',
    })
    .optional(),
  database: databaseSchema.default({}),
  commands: z.union([z.array(z.string()), z.string()]).optional(),
  storageState: z.string().optional(),
  ...accessShape,
  timezone: timezoneSchema.default('UTC'),
  locale: localeSchema.optional(),
  browser: browserSchema.optional(),
  theme: themeSchema.optional(),
  video: videoSchema.prefault({}),
  voice: voiceSchema.optional(),
});

/** What `showrunner.config.ts` exports. Every key is optional; docs/configuration.md has them all. */
export type ConfigInput = z.input<typeof configSchema>;

/** A config with its defaults filled in. */
export type Config = z.output<typeof configSchema>;
