import { z } from 'zod';
import { frameSchema } from '../overlay/theme.js';

export const FORMATS = ['mp4', 'webm', 'gif'] as const;
export type Format = (typeof FORMATS)[number];

/** The config's `video` key. */
export const videoSchema = z.strictObject({
  /** 60, or 15 for a GIF. */
  fps: z.int().min(1).max(120).optional(),
  /** The app itself is captured at least this often a second, while it changes. */
  appFps: z.int().min(1).max(120).default(30),
  /** `live` films in real time, for pages that a server or a video element animates. */
  capture: z.enum(['stepped', 'live']).default('stepped'),
  /** Video pixels per CSS pixel: 1280x720 is 1080p at 1.5 and 4K at 3. */
  scale: z.number().min(0.5).max(4).default(1.5),
  /** Whether subtitles are drawn into the picture. The caption files are written either way. */
  subtitles: z.boolean().default(true),
  /** Zooms in on a field while it is typed in. */
  autoZoom: z.boolean().default(false),
  frame: frameSchema.default(false),
  /** Adds quiet clicks and key sounds. */
  sounds: z.boolean().default(false),
  /** An audio file in the project, looped under the video. */
  music: z.string().min(1).optional(),
  /** The widest that a GIF gets, in pixels. */
  gifWidth: z.int().min(100).max(4096).default(800),
});

export type VideoOptions = z.output<typeof videoSchema>;

const commandVoice = z.strictObject({
  /** A known program by name, or any program with its arguments, where `{output}` is the audio file. */
  command: z.union([z.string().min(1), z.array(z.string()).min(1)]),
  voice: z.string().min(1).optional(),
});

const endpointVoice = z.strictObject({
  /** The base of an OpenAI-compatible API, such as `https://api.openai.com/v1`. */
  url: z.url({ protocol: /^https?$/ }),
  model: z.string().min(1).default('tts-1'),
  voice: z.string().min(1).default('alloy'),
  apiKey: z.string().optional(),
  speed: z.number().min(0.25).max(4).optional(),
  instructions: z.string().optional(),
});

/** The config's `voice` key. */
export const voiceSchema = z.union([commandVoice, endpointVoice], {
  error: 'expected {command: "espeak-ng"} or {url: "https://api.openai.com/v1", apiKey: ...}',
});

export type CommandVoice = z.output<typeof commandVoice>;
export type EndpointVoice = z.output<typeof endpointVoice>;
export type VoiceOptions = CommandVoice | EndpointVoice;
