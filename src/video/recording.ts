import type { Audience } from '../browser/audience.js';
import type { Viewport } from '../demo/demo.js';
import type { Secrets } from '../support/secrets.js';
import type { VideoOptions, VoiceOptions } from './options.js';

export interface RecordingOptions {
  /** The video's path. Its extension chooses the format, and the other files land beside it. */
  output: string;
  title?: string;
  viewport: Viewport;
  video: VideoOptions;
  voice?: VoiceOptions;
  /** The demo's subtitles and chapter titles, to speak ahead and to check for missing fonts. */
  narration: string[];
  estimateMs: number;
  /** Where speech is kept between recordings. */
  cacheDir: string;
  secrets: Secrets;
  signal?: AbortSignal;
  /** `doneMs` is how much of the video is encoded; `totalMs` is a guess until the demo ends. */
  onProgress?(progress: { doneMs: number; totalMs: number }): void;
}

export interface RecordingResult {
  video: string;
  captions: { vtt: string; srt: string };
  poster: string;
  contactSheet: string;
  durationMs: number;
  warnings: string[];
}

export interface Recording {
  readonly audience: Audience;
  /** Completes the files and puts them in place. Until then, earlier ones are untouched. */
  finish(): Promise<RecordingResult>;
  /** Stops ffmpeg and removes what was written. Does nothing after `finish`. */
  abort(): Promise<void>;
}
