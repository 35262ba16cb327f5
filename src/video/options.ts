import { z } from 'zod';
import { videoKeys } from '../demo/style.js';

export type { Format } from './formats.js';

const { shape } = videoKeys;

/** The config's `video` key. */
export const videoSchema = videoKeys.extend({
  appFps: shape.appFps.default(30),
  capture: shape.capture.default('stepped'),
  scale: shape.scale.default(1.5),
  subtitles: shape.subtitles.default(true),
  autoZoom: shape.autoZoom.default(false),
  frame: shape.frame.default(false),
  sounds: shape.sounds.default(false),
  gifWidth: shape.gifWidth.default(800),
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
