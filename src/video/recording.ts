import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { BrowserAudience } from '../browser/audience.js';
import { ShowrunnerError, throwIfCancelled } from '../support/errors.js';
import type { Secrets } from '../support/secrets.js';
import { onShutdown } from '../support/shutdown.js';
import { addTiming, timed } from '../support/timings.js';
import { Transcript } from './captions.js';
import { ComposerCrew } from './compose/crew.js';
import { missingFonts } from './compose/fonts.js';
import type { Composed } from './compose/messages.js';
import { edit } from './edit.js';
import { Encoder, H264Encoder } from './encode/encoder.js';
import { FfmpegRunner } from './encode/run.js';
import { findFfmpeg } from './ffmpeg.js';
import { narrate } from './narrated.js';
import type { VoiceOptions } from './options.js';
import {
  asWriteError,
  makeWorkFolder,
  outputFiles,
  publish,
  publishSheet,
  removeWorkFolder,
} from './outputs.js';
import { checkLength, planVideo, type Plan, type VideoRequest } from './plan.js';
import { LiveCamera } from './shoot/live.js';
import type { Shoot } from './shoot/shoot.js';
import { TakeFile } from './shoot/take-file.js';
import { SteppedCamera } from './shoot/stepped.js';
import { Soundtrack } from './sound/soundtrack.js';
import { Storyboard } from './storyboard.js';
import { isCue, type Composable, type Fact, type TakeEvent } from './take.js';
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
  /**
   * `doneMs` is how much of the video is made; of one that is shot whole before it is composed,
   * each of the two counts half. `totalMs` is a guess until the demo ends.
   */
  onProgress?(progress: { doneMs: number; totalMs: number }): void;
}

export interface PreviewResult {
  contactSheet: string;
  durationMs: number;
  warnings: string[];
  /** What was measured and could be better: small text, long subtitles, dead air, clipped subjects. */
  notes: string[];
}

export interface RecordingResult extends PreviewResult {
  video: string;
  captions: { vtt: string; srt: string };
  poster: string;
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

/** One video in the making: a camera shoots a take, which is composed and encoded. A film waits for all of it. */
export class Recording {
  readonly audience: BrowserAudience;
  /** Its reason is the first failure, which is the one to report. */
  private readonly life = new AbortController();
  private readonly ffmpeg: FfmpegRunner;
  private readonly encoder?: Encoder;
  private readonly composer: ComposerCrew;
  private readonly narrator?: Narrator;
  private readonly soundtrack?: Soundtrack;
  private readonly takeFile?: TakeFile;
  private readonly camera: Shoot;
  private readonly facts: Fact[] = [];
  private readonly pictureTimes: number[] = [];
  private readonly storyboard: Storyboard;
  private readonly transcript = new Transcript();
  private readonly warnings = new Set<string>();
  private readonly withdraw = onShutdown(() => this.abort());
  private totalMs: number;
  private doneMs = 0;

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
    this.storyboard = new Storyboard(plan.estimateMs);
    if (!options.preview)
      this.encoder = new (plan.format === 'mp4' ? H264Encoder : Encoder)(this.ffmpeg, plan);
    this.encoder?.done.catch((error: unknown) => this.fail(error));
    this.composer = new ComposerCrew(plan, {
      encoder: this.encoder,
      signal,
      onProgress: (doneMs) => this.report(this.takeFile ? (this.totalMs + doneMs) / 2 : doneMs),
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
    const isLive = video.capture === 'live';
    if (isLive || plan.film) this.takeFile = new TakeFile(path.join(folder, 'take'));
    const camera = new (isLive ? LiveCamera : SteppedCamera)(
      {
        take: { add: (event) => this.add(event), reach: (time) => this.reach(time) },
        layout: plan.layout,
        scene: plan.newScene(),
        preview: options.preview,
        signal,
        warn,
      },
      plan.beatMs,
    );
    this.camera = camera;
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
  finish(): Promise<RecordingResult> {
    return this.conclude((composed, notes) => this.complete(composed, notes));
  }

  /** Like `finish`, for a recording that was started as a preview. */
  finishPreview(): Promise<PreviewResult> {
    return this.conclude(async ({ contactSheet, durationMs }, notes) => {
      const files = outputFiles(this.options.output);
      await writeFile(path.join(this.folder, 'contactSheet'), contactSheet);
      await publishSheet(this.folder, files);
      return { contactSheet: files.contactSheet, durationMs, warnings: this.allWarnings(), notes };
    });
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
    try {
      if (event.kind === 'shot' || event.kind === 'drop') {
        this.pictureTimes.push(event.at);
        return (this.takeFile ?? this.composer).add(event);
      }
    } catch (error) {
      throw this.fail(error);
    }
    this.facts.push(event);
    if (this.takeFile) return;
    for (const still of this.storyboard.add(event)) this.deliver(still);
    if (isCue(event)) this.deliver(event);
  }

  /** Hands on what has its final time. */
  private deliver(event: Composable): void {
    this.composer.add(event);
    if (
      event.kind === 'shot' ||
      event.kind === 'drop' ||
      event.kind === 'still' ||
      event.kind === 'cut'
    )
      return;
    this.transcript.add(event);
    this.soundtrack?.add(event);
  }

  private async reach(time: number): Promise<void> {
    checkLength(time);
    if (this.takeFile) this.report(Math.min(time, this.totalMs) / 2);
    else await this.composer.reach(time);
  }

  private report(doneMs: number): void {
    this.doneMs = Math.max(this.doneMs, doneMs);
    this.options.onProgress?.({
      doneMs: this.doneMs,
      totalMs: Math.max(this.totalMs, this.doneMs),
    });
  }

  private async conclude<Result>(
    write: (composed: Composed, notes: string[]) => Promise<Result>,
  ): Promise<Result> {
    try {
      const { composer, takeFile } = this;
      addTiming('until the last step', performance.now());
      const edited = timed('editing', () =>
        edit(this.plan, this.facts, this.pictureTimes, this.camera.videoTime()),
      );
      addTiming('video', edited.durationMs);
      this.totalMs = edited.durationMs;
      const take = {
        add: (event: Composable) => this.deliver(event),
        reach: (time: number) => composer.reach(time),
      };
      if (takeFile) await takeFile.replay(take, edited.pictureTimes, edited.events);
      else this.storyboard.end(this.totalMs).forEach(take.add);
      const composed = await composer.finish(this.totalMs);
      addTiming('until the last frame', performance.now());
      return await timed('writing the files', () => write(composed, edited.notes));
    } catch (error) {
      throw this.fail(error);
    } finally {
      await this.abort();
    }
  }

  private allWarnings(): string[] {
    const text = this.transcript.shownText(this.options.video.subtitles);
    return [...this.warnings, ...missingFonts(text, this.plan.theme)];
  }

  private async complete(
    { durationMs, poster, contactSheet }: Composed,
    notes: string[],
  ): Promise<RecordingResult> {
    const { options, plan, transcript, folder } = this;
    await this.encoder?.end();
    const companions = {
      vtt: transcript.vtt(durationMs),
      srt: transcript.srt(durationMs),
      metadata: transcript.metadata(
        options.title && options.secrets.redact(options.title),
        durationMs,
      ),
      poster: poster!,
      contactSheet,
    };
    for (const [name, data] of Object.entries(companions)) {
      await writeFile(path.join(folder, name), data);
    }
    const sound = await this.soundtrack?.finish(durationMs);
    const name = `video.${plan.format}`;
    for (const args of plan.recipe.finish(name, { fps: plan.fps, durationMs }, sound))
      await this.ffmpeg.run(args);

    const files = outputFiles(options.output);
    await publish(folder, files, name);
    options.onProgress?.({ doneMs: durationMs, totalMs: durationMs });
    const { vtt, srt, ...pictures } = files;
    return {
      ...pictures,
      captions: { vtt, srt },
      durationMs,
      warnings: this.allWarnings(),
      notes,
    };
  }
}
