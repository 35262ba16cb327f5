import { z } from 'zod';
import { LIMITS } from './limits.js';
import { hasRef } from './step-targets.js';
import { themeSchema, videoKeys, voiceKeys } from './style.js';
import { targetSchema } from './target.js';
import { nowSchema } from './time.js';
import { flag, someText, text } from './values.js';
import {
  deviceSchema,
  geolocationSchema,
  localeSchema,
  permissionSchema,
  timezoneSchema,
} from './visitor.js';

const { min, max } = LIMITS.viewport;

export const viewportSchema: z.ZodType<{ width: number; height: number }> = z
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

export interface HeaderKey<Value = unknown> {
  /** Fills in no defaults: what it yields is written back to the file. */
  schema: z.ZodType<Value>;
  /** For the reference page and for editors. */
  meaning: string;
  /** Whether the page depends on it, so that a draft is replayed when it changes. */
  replays: boolean;
  /** Its YAML, where that is not simply the value on one line. */
  print?(value: Value): string;
}

const key = <Value>(definition: HeaderKey<Value>): HeaderKey<Value> => definition;

/**
 * The keys above a demo's steps, in the order in which they are written. An entry here is all that
 * a key needs to be read, written, documented and set by the tools; `Demo` has it in camel case.
 */
export const HEADER_KEYS = {
  title: key({
    schema: text,
    meaning: 'Shown in lists, on the library page and in the video file.',
    replays: false,
  }),
  description: key({
    schema: text,
    meaning: 'A sentence or two, shown in the library, in guides and on cards.',
    replays: false,
  }),
  start_at: key({
    schema: someText,
    meaning: 'The first page: a path, or a full URL. Default `/`.',
    replays: true,
  }),
  keep_page: key({
    schema: flag,
    meaning: 'Start on the page as `setup` left it, without opening `start_at`.',
    replays: true,
  }),
  seed: key({
    schema: someText,
    meaning: 'A script in `demos/seeds/`, run before anything else.',
    replays: true,
  }),
  now: key({
    schema: nowSchema,
    meaning:
      "Where the clock starts: the seed's, the browser's and, with `app.clock`, the server's.",
    replays: true,
    print: (time) => time,
  }),
  device: key({
    schema: deviceSchema,
    meaning: "One of Playwright's devices, such as `iPhone 15`: its size, user agent and touch.",
    replays: true,
  }),
  viewport: key({
    schema: viewportSchema,
    meaning: "The page size. Default: the device's, or `1280x720`.",
    replays: true,
    print: ({ width, height }) => `${width}x${height}`,
  }),
  color_scheme: key({
    schema: z.enum(['light', 'dark']),
    meaning: 'What the visitor prefers: `light` or `dark`.',
    replays: true,
  }),
  locale: key({
    schema: localeSchema,
    meaning: "Such as `de-DE`. Wins over the config's.",
    replays: true,
  }),
  timezone: key({
    schema: timezoneSchema,
    meaning:
      "Such as `Europe/Berlin`, for the browser, `now` and the seed. Wins over the config's.",
    replays: true,
  }),
  geolocation: key({
    schema: geolocationSchema,
    meaning: '`[latitude, longitude]`. The app may read it without asking.',
    replays: true,
  }),
  permissions: key({
    schema: z.array(permissionSchema),
    meaning: 'What the app is granted, such as `[notifications]`. It always has the clipboard.',
    replays: true,
  }),
  dismiss: key({
    schema: z.array(
      targetSchema.refine(
        (target) => !hasRef(target),
        'a ref lasts only as long as its page. Use a target such as {role: button, name: Accept}',
      ),
      { error: 'expected a list of targets, such as [{role: button, name: Accept}]' },
    ),
    meaning: 'Targets that are clicked whenever they show, and kept out of the video.',
    replays: true,
  }),
  video: key({
    schema: videoKeys,
    meaning: "The config's `video` keys, which it wins over: `{look: film}`.",
    replays: false,
  }),
  theme: key({
    schema: themeSchema,
    meaning: 'The config\'s `theme` keys, which it wins over: `{brand: "#0f766e"}`.',
    replays: false,
  }),
  voice: key({
    schema: voiceKeys,
    meaning: "The `voice`, `model`, `speed` and `instructions` for the config's `voice`.",
    replays: false,
  }),
  allow_errors: key({
    schema: z.array(someText),
    meaning:
      "Parts of addresses or messages: the app's errors that hold one [fail nothing](ci.md#the-apps-own-failures).",
    replays: true,
  }),
};

export type HeaderName = keyof typeof HEADER_KEYS;

/** The keys that a file gives, under the file's names. */
export type Header = { [Name in HeaderName]?: z.output<(typeof HEADER_KEYS)[Name]['schema']> };
