import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { BrowserAudience } from '../browser/audience.js';
import { ShowrunnerError, throwIfCancelled } from '../support/errors.js';
import type { Secrets } from '../support/secrets.js';
import { onShutdown } from '../support/shutdown.js';
import { Transcript } from './captions.js';
import { missingFonts } from './compose/fonts.js';
import { ComposerThread } from './compose/thread.js';
import { Encoder, H264Encoder } from './encode/encoder.js';
import { FfmpegRunner } from './encode/run.js';
import { findFfmpeg } from './ffmpeg.js';
import { narrate } from './narrated.js';
import type { VoiceOptions } from './options.js';
import { asWriteError, makeWorkFolder, outputFiles, publish, removeWorkFolder } from './outputs.js';
import { checkLength, planVideo, type Plan, type VideoRequest } from './plan.js';
import { LiveCamera } from './shoot/live.js';
import { TakeFile } from './shoot/take-file.js';
import { SteppedCamera } from './shoot/stepped.js';
import { Soundtrack } from './sound/soundtrack.js';
import type { TakeEvent } from './take.js';
import { Narrator } from './voice/narrator.js';

export interface RecordingOptions extends VideoRequest {
  title?: string;
  voice?: VoiceOptions;
  /** The demo's subtitles, to be spoken ahead of their turn. */
  narration: string[];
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

/** Starts ffmpeg and the voice, and makes the camera for a stage to play to. */
export async function startRecording(options: RecordingOptions): Promise<Recording> {
  throwIfCancelled(options.signal);
  const plan = planVideo(options);
  const binary = findFfmpeg().path;
  const folder = await makeWorkFolder(outputFiles(options.output)).catch((error: unknown) => {
    throw asWriteError(error, options.output);
  });
  const recording = new Recording(options, plan, binary, folder);
  await recording.check();
  return recording;
}

/** One video in the making: a camera shoots a take, which is composed and encoded as it comes. */
export class Recording {
  readonly audience: BrowserAudience;
  /** Its reason is the first failure, which is the one to report. */
  private readonly life = new AbortController();
  private readonly ffmpeg: FfmpegRunner;
  private readonly encoder: Encoder;
  private readonly composer: ComposerThread;
  private readonly narrator?: Narrator;
  private readonly soundtrack?: Soundtrack;
  private readonly takeFile?: TakeFile;
  private readonly transcript = new Transcript();
  private readonly warnings = new Set<string>();
  private readonly withdraw = onShutdown(() => this.abort());
  private totalMs: number;

  constructor(
    private readonly options: RecordingOptions,
    private readonly plan: Plan,
    binary: string,
    private readonly folder: string,
  ) {
    const { video, voice, secrets } = options;
    const { signal } = this.life;
    options.signal?.addEventListener('abort', () => this.cancel(), { signal });
    this.totalMs = plan.estimateMs;
    this.ffmpeg = new FfmpegRunner(binary, folder, signal);
    this.encoder = new (plan.format === 'mp4' ? H264Encoder : Encoder)(this.ffmpeg, plan);
    this.encoder.done.catch((error: unknown) => this.fail(error));
    this.composer = new ComposerThread(options, {
      encoder: this.encoder,
      signal,
      onProgress: (doneMs) =>
        options.onProgress?.({ doneMs, totalMs: Math.max(this.totalMs, doneMs) }),
      onFailure: (error) => this.fail(error),
    });
    if (options.signal?.aborted) this.cancel();
    const { ffmpeg } = this;
    const warn = (message: string): void => void this.warnings.add(message);
    if (voice && plan.recipe.hasSound) {
      this.narrator = new Narrator({ ...options, voice, ffmpeg, signal, warn });
      for (const text of options.narration) void this.narrator.clipFor(secrets.redact(text));
    }
    if (plan.recipe.hasSound)
      this.soundtrack = new Soundtrack({ ...options, ffmpeg, narrator: this.narrator });
    if (video.capture === 'live') this.takeFile = new TakeFile(path.join(folder, 'take'));
    const camera = new (this.takeFile ? LiveCamera : SteppedCamera)(
      {
        take: { add: (event) => this.add(event), reach: (time) => this.reach(time) },
        layout: plan.layout,
        scene: plan.newScene(),
        signal,
        warn,
      },
      plan.beatMs,
    );
    this.audience = narrate(camera, secrets, this.narrator);
  }

  /** Ends the recording now, if it lacks something that it needs only when all is shot. */
  async check(): Promise<void> {
    try {
      await this.soundtrack?.check();
    } catch (error) {
      const failure = this.fail(error);
      await this.abort();
      throw failure;
    }
  }

  /** Completes the files and puts them in place. Until then, earlier ones are untouched. */
  async finish(): Promise<RecordingResult> {
    try {
      return await this.complete();
    } catch (error) {
      throw this.fail(error);
    } finally {
      await this.abort();
    }
  }

  /** Stops ffmpeg and removes what was written. Does nothing after `finish`. */
  async abort(): Promise<void> {
    this.cancel();
    await this.composer.exited;
    await this.narrator?.settled();
    await this.ffmpeg.settled();
    await removeWorkFolder(this.folder);
    this.withdraw();
  }

  private cancel(): void {
    this.fail(new ShowrunnerError('CANCELLED', 'Cancelled.'));
  }

  /** Ends all work, and answers with the error to throw. */
  private fail(error: unknown): unknown {
    this.life.abort(asWriteError(error, this.options.output));
    return this.life.signal.reason;
  }

  private add(event: TakeEvent): void {
    if (event.kind === 'subtitle' || event.kind === 'chapter') this.transcript.add(event);
    if (event.kind !== 'shot' && event.kind !== 'drop') this.soundtrack?.add(event);
    try {
      (this.takeFile ?? this.composer).add(event);
    } catch (error) {
      throw this.fail(error);
    }
  }

  private async reach(time: number): Promise<void> {
    checkLength(time);
    if (!this.takeFile) await this.composer.reach(time);
  }

  private async complete(): Promise<RecordingResult> {
    const { options, plan, composer, transcript, folder } = this;
    this.totalMs = this.audience.now();
    await this.takeFile?.replay(composer);
    const { durationMs, ...stills } = await composer.finish(this.totalMs);
    await this.encoder.end();
    const companions = {
      vtt: transcript.vtt(durationMs),
      srt: transcript.srt(durationMs),
      metadata: transcript.metadata(
        options.title && options.secrets.redact(options.title),
        durationMs,
      ),
      ...stills,
    };
    for (const [name, data] of Object.entries(companions)) {
      await writeFile(path.join(folder, name), data);
    }
    const sound = await this.soundtrack?.finish(durationMs);
    const name = `video.${plan.format}`;
    for (const args of plan.recipe.finish(name, plan.fps, sound)) await this.ffmpeg.run(args);

    const files = outputFiles(options.output);
    await publish(folder, files, name);
    options.onProgress?.({ doneMs: durationMs, totalMs: durationMs });
    const { vtt, srt, ...pictures } = files;
    const fonts = missingFonts(transcript.shownText(options.video.subtitles), options.theme);
    return {
      ...pictures,
      captions: { vtt, srt },
      durationMs,
      warnings: [...this.warnings, ...fonts],
    };
  }
}
