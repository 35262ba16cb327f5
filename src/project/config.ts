import { z } from 'zod';
import { browserSchema } from '../browser/options.js';
import { themeSchema } from '../demo/style.js';
import { isHttpUrl } from '../support/http-url.js';
import { videoSchema, voiceSchema } from '../video/options.js';

export const httpUrlSchema = z
  .string()
  .refine(isHttpUrl, 'expected a full URL, such as http://localhost:3000');

function isLocale(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}

function isTimezone(timeZone: string): boolean {
  try {
    return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone !== '';
  } catch {
    return false;
  }
}

const databaseSchema = z
  .strictObject({
    url: z.string().optional(),
    embedded: z.boolean().optional(),
    migrations: z.string().optional(),
    allowRemote: z.boolean().optional(),
    sandbox: z.boolean().optional(),
  })
  .refine(({ url, embedded }) => !(url && embedded), 'give either "url" or "embedded", not both');

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  baseUrl: httpUrlSchema.optional(),
  allowedOrigins: z.array(httpUrlSchema).default([]),
  app: z
    .strictObject({
      // A pasted command can have non-breaking spaces, which no shell splits at.
      command: z
        .string()
        .min(1)
        .transform((command) => command.replaceAll('\u00a0', ' ')),
      env: z.record(z.string(), z.union([z.string(), z.number(), z.undefined()])).default({}),
      timeout: z.number().positive().default(60_000),
    })
    .optional(),
  database: databaseSchema.default({}),
  commands: z.union([z.array(z.string()), z.string()]).optional(),
  storageState: z.string().optional(),
  timezone: z
    .string()
    .refine(isTimezone, 'expected a time zone such as Europe/Lisbon')
    .default('UTC'),
  locale: z.string().refine(isLocale, 'expected a locale such as en-GB').optional(),
  browser: browserSchema.optional(),
  theme: themeSchema.optional(),
  video: videoSchema.prefault({}),
  voice: voiceSchema.optional(),
});

/** What `showrunner.config.ts` exports. Every key is optional; docs/configuration.md has them all. */
export type ConfigInput = z.input<typeof configSchema>;

/** A config with its defaults filled in. */
export type Config = z.output<typeof configSchema>;
