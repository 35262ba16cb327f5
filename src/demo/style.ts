import { z } from 'zod';
import { ASPECTS, LOOKS } from './looks.js';
import { flag, numeric } from './values.js';

// A canvas ignores a colour that it cannot read and paints with the one before, so check here.
const COLOR = /^(#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|(rgb|hsl)a?\([\d\s.,%/deg+-]+\)|[a-z]+)$/i;
const COLOR_ADVICE = 'expected a colour such as "#ffd84d" or "rgb(0 0 0 / 80%)"';
const color = z.string({ error: `${COLOR_ADVICE}, in quotes` }).regex(COLOR, COLOR_ADVICE);
const size = numeric(z.number().min(8).max(120));

const some = <Shape extends z.ZodRawShape>(shape: Shape) => z.strictObject(shape).partial();

/** The keys of `theme`, in the config and in a demo. */
export const themeSchema = some({
  /** Ring, cards and backdrop are derived from it. */
  brand: color,
  logo: z.string().regex(/\.(png|svg)$/i, 'expected the path of a .png or .svg file'),
  font: z.string().regex(/\S/, 'expected the name of a font'),
  subtitle: some({ color, background: color, size, position: z.enum(['bottom', 'top']) }),
  highlight: some({ color, spotlight: flag }),
  cursor: some({ style: z.enum(['auto', 'arrow', 'touch', 'none']), color, size }),
  chapter: some({ color, background: color }),
  keys: flag,
});

export type ThemeInput = z.output<typeof themeSchema>;

const frameOptions = some({
  /** One colour, or several for a diagonal gradient. */
  background: z.union([color, z.array(color).min(1)]),
  dark: flag,
  addressBar: flag,
  /** Shown in the address bar in place of the app's own host. */
  host: z.string(),
});

export type FrameOptions = z.output<typeof frameOptions>;

/** The keys of `video`, in the config and in a demo. Their defaults are in `video/options.ts`. */
export const videoKeys = some({
  look: z.enum(LOOKS),
  /** The film's shape, whatever the viewport. */
  aspect: z.enum(ASPECTS),
  /** 60, or 15 for a GIF. */
  fps: numeric(z.int().min(1).max(120)),
  /** The app itself is captured at least this often a second, while it changes. */
  appFps: numeric(z.int().min(1).max(120)),
  /** `live` films in real time, for pages that a server animates. */
  capture: z.enum(['stepped', 'live']),
  /** Video pixels per CSS pixel: 1280x720 is 1080p at 1.5 and 4K at 3. */
  scale: numeric(z.number().min(0.5).max(4)),
  /** Whether subtitles are drawn into the picture. The caption files are written either way. */
  subtitles: flag,
  /** In the plain look, zooms in on a field while it is typed in. */
  autoZoom: flag,
  /** The window around the app: `true`, or its options. */
  frame: z.union([z.boolean(), frameOptions]),
  /** Adds quiet clicks and key sounds. */
  sounds: flag,
  /** An audio file in the project, looped under the video. */
  music: z.string().min(1),
  /** The widest that a GIF gets, in pixels. */
  gifWidth: numeric(z.int().min(100).max(4096)),
});

const configOnly = z.never({
  error: 'a demo cannot name a program, an endpoint or a key. Set it under "voice" in the config.',
});

/** What a demo may change of the config's `voice`. */
export const voiceKeys = some({
  // It becomes an argument of the config's program, which must not take it for an option.
  voice: z.string().regex(/^[^-]/, 'expected the name of a voice'),
  model: z.string().min(1),
  speed: numeric(z.number().min(0.25).max(4)),
  instructions: z.string(),
  command: configOnly,
  url: configOnly,
  apiKey: configOnly,
});
