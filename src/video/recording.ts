import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Audience } from '../browser/audience.js';
import type { Viewport } from '../demo/demo.js';
import { LIMITS } from '../demo/limits.js';
import { windowFrame } from '../overlay/frame.js';
import type { Theme } from '../overlay/look.js';
import { Scene } from '../overlay/scene.js';
import { ShowrunnerError, throwIfCancelled } from '../support/errors.js';
import type { Secrets } from '../support/secrets.js';
import { onShutdown } from '../support/shutdown.js';
import { Transcript } from './captions.js';
import { Composer } from './compose/composer.js';
import { measure, missingFonts } from './compose/fonts.js';
import { Painter } from './compose/painter.js';
import { Stills } from './compose/stills.js';
import { Encoder } from './encode/encoder.js';
import { RECIPES } from './encode/formats.js';
import { FfmpegRunner } from './encode/run.js';
import { findFfmpeg } from './ffmpeg.js';
import { layOut } from './layout.js';
import { narrate } from './narrated.js';
import type { VideoOptions, VoiceOptions } from './options.js';
import {
  asWriteError,
  formatOf,
  makeWorkFolder,
  outputFiles,
  publish,
  removeWorkFolder,
} from './outputs.js';
import { LiveCamera } from './shoot/live.js';
import { Spool } from './shoot/spool.js';
import { SteppedCamera } from './shoot/stepped.js';
import type { Take } from './take.js';
import { Narrator } from './voice/narrator.js';

export interface RecordingOptions {
  /** The video's path. Its extension chooses the format, and the other files land beside it. */
  output: string;
  title?: string;
  viewport: Viewport;
  theme: Theme;
  video: VideoOptions;
  voice?: VoiceOptions;
  /** The demo's subtitles, to be spoken ahead of their turn. */
  narration: string[];
  estimateMs: number;
  /** Where speech is kept between recordings. */
  cacheDir: string;
  /** Where a voice's command runs. */
  projectDir?: string;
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

const PROGRESS_EVERY_MS = 250;

function checkLength(ms: number): void {
  if (ms <= LIMITS.videoMs) return;
  throw new ShowrunnerError(
    'LIMIT_EXCEEDED',
    `The video would run for over ${LIMITS.videoMs / 60_000} minutes, which is the limit. Shorten its waits, or split the demo.`,
  );
}

/** Starts ffmpeg and the voice, and makes the camera for a stage to play to. */
export async function startRecording(options: RecordingOptions): Promise<Recording> {
  const { viewport, theme, video, secrets, estimateMs, signal } = options;
  throwIfCancelled(signal);
  checkLength(estimateMs);
  const format = formatOf(options.output);
  const recipe = RECIPES[format];
  const fps = Math.min(video.fps ?? recipe.defaultFps, recipe.mostFps);
  const look = { theme, viewport, measure };
  const frame = video.frame
    ? windowFrame(video.frame === true ? {} : video.frame, look)
    : undefined;
  const layout = layOut(viewport, video.scale, frame);
  const binary = findFfmpeg().path;
  const files = outputFiles(options.output);
  const folder = await makeWorkFolder(files).catch((error: unknown) => {
    throw asWriteError(error, files.video);
  });

  // Its reason is the first failure, which is the one to report.
  const life = new AbortController();
  const fail = (error: unknown): void => life.abort(asWriteError(error, files.video));
  const cancel = (): void => fail(new ShowrunnerError('CANCELLED', 'Cancelled.'));
  const check = (): void => {
    throwIfCancelled(signal);
    life.signal.throwIfAborted();
  };
  signal?.addEventListener('abort', cancel);

  const ffmpeg = new FfmpegRunner(binary, folder, life.signal);
  const encoding = recipe.encode({ fps, width: layout.width, gifWidth: video.gifWidth });
  const encoder = new Encoder(ffmpeg, layout, fps, [...encoding, recipe.draft]);
  encoder.done.catch(fail);

  const narrator =
    options.voice && recipe.hasSound
      ? new Narrator({ ...options, voice: options.voice, ffmpeg, signal: life.signal })
      : undefined;
  for (const text of options.narration) void narrator?.rehearse(secrets.redact(text));

  let [totalMs, reportedMs] = [estimateMs, -Infinity];
  const stills = new Stills(layout, estimateMs);
  const composer = new Composer({
    layout,
    fps,
    scene: new Scene({ ...look, subtitles: video.subtitles, autoZoom: video.autoZoom }),
    painter: new Painter(layout, frame),
    stills,
    write: (index, bytes) => encoder.write(index, bytes),
    onProgress(doneMs) {
      if (doneMs - reportedMs < PROGRESS_EVERY_MS) return;
      reportedMs = doneMs;
      options.onProgress?.({ doneMs, totalMs: Math.max(totalMs, doneMs) });
    },
  });

  const warnings = new Set<string>();
  const transcript = new Transcript();
  const spool = video.capture === 'live' ? new Spool(path.join(folder, 'take')) : undefined;
  const take: Take = {
    add(event) {
      if (event.kind === 'subtitle' || event.kind === 'chapter') transcript.add(event);
      (spool ?? composer).add(event);
    },
    async reach(time) {
      checkLength(time);
      await (spool ?? composer).reach(time);
    },
  };
  const Camera = spool ? LiveCamera : SteppedCamera;
  const camera = new Camera(
    {
      take,
      layout,
      scene: new Scene({ ...look, subtitles: false, autoZoom: video.autoZoom }),
      check,
      warn: (message) => warnings.add(message),
    },
    (1000 / fps) * Math.max(1, Math.floor(fps / video.appFps)),
  );
  const audience = narrate(camera, secrets, narrator);

  const abort = async (): Promise<void> => {
    forget();
    signal?.removeEventListener('abort', cancel);
    cancel();
    composer.stop();
    await narrator?.settled();
    await ffmpeg.settled();
    await removeWorkFolder(folder);
  };
  const forget = onShutdown(abort);

  const complete = async (): Promise<RecordingResult> => {
    totalMs = audience.now();
    await spool?.replay(composer);
    const durationMs = ((await composer.finish(totalMs)) * 1000) / fps;
    const encoded = encoder.end();
    encoded.catch(() => {});
    const title = options.title && secrets.redact(options.title);
    const texts = {
      vtt: transcript.vtt(durationMs),
      srt: transcript.srt(durationMs),
      metadata: transcript.metadata(title, durationMs),
      poster: stills.poster,
      contactSheet: await stills.contactSheet(),
    };
    for (const [name, data] of Object.entries(texts))
      await writeFile(path.join(folder, name), data);
    const sound = (await narrator?.soundtrack(durationMs)) ?? [];
    await encoded;
    const inputs = ['-f', 'ffmetadata', '-i', 'metadata', ...sound];
    const name = `video.${format}`;
    for (const args of recipe.finish({ inputs, sound: sound.length > 0 }, name))
      await ffmpeg.run(args);
    check();
    await publish(folder, files, name);
    options.onProgress?.({ doneMs: durationMs, totalMs: durationMs });
    const { vtt, srt, ...pictures } = files;
    const fonts = missingFonts(transcript.shownText(video.subtitles), theme);
    return { ...pictures, captions: { vtt, srt }, durationMs, warnings: [...warnings, ...fonts] };
  };

  return {
    audience,
    abort,
    async finish() {
      try {
        return await complete();
      } catch (error) {
        fail(error);
        throw life.signal.reason;
      } finally {
        await abort();
      }
    },
  };
}
