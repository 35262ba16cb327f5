import path from 'node:path';
import { withCards } from '../demo/cards.js';
import { estimateDuration } from '../demo/traits.js';
import type { DemoFile } from '../project/demos.js';
import { readLogo } from '../project/logo.js';
import { ensureStateDir } from '../project/project.js';
import { styleOf } from '../project/style.js';
import type { Format, VideoOptions } from '../video/options.js';
import type {
  PreviewResult,
  Recording,
  RecordingOptions,
  RecordingResult,
} from '../video/recording.js';
import type { Lease } from './lease.js';
import { replay } from './replay.js';
import { startUp } from './start-up.js';

export interface RecordOptions extends Pick<RecordingOptions, 'signal' | 'onProgress'> {
  /** The video's path; its extension chooses the format. Default: `.showrunner/videos/NAME.FORMAT`. */
  output?: string;
  format?: Format;
  /** These win over the config's `video`. */
  video?: Partial<VideoOptions>;
}

interface ShootOptions extends RecordOptions {
  /** Nothing more will run, so the browser, the app and the database can go while the video is composed. */
  isLast?: boolean;
}

/** Shoots a demo and composes its video. */
export function record(
  lease: Lease,
  file: DemoFile,
  options: ShootOptions = {},
): Promise<RecordingResult> {
  return shoot(lease, file, options, false, (recording) => recording.finish());
}

/** Makes only the contact sheet and the notes, which takes a fraction of the time. */
export function previewRecording(
  lease: Lease,
  file: DemoFile,
  options: ShootOptions = {},
): Promise<PreviewResult> {
  return shoot(lease, file, options, true, (recording) => recording.finishPreview());
}

async function shoot<Result extends PreviewResult>(
  lease: Lease,
  file: DemoFile,
  options: ShootOptions,
  preview: boolean,
  finish: (recording: Recording) => Promise<Result>,
): Promise<Result> {
  const { runtime } = lease;
  const { project, secrets } = runtime;
  const { name } = file;
  const demo = { ...file.demo, steps: withCards(file.demo) };
  const { video, theme, voice } = styleOf(project.config, demo, options.video);
  const started = startUp(runtime, demo, { headless: true, signal: options.signal });
  const { startRecording } = await import('../video/recording.js');
  const recording = await startRecording({
    output: options.output
      ? path.resolve(options.output)
      : path.join(ensureStateDir(project, 'videos'), `${name}.${options.format ?? 'mp4'}`),
    title: demo.title ?? name,
    viewport: demo.viewport,
    theme,
    logo: theme.logo === undefined ? undefined : await readLogo(project.dir, theme.logo),
    preview,
    isSilent: !demo.steps.some((step) => step.kind === 'subtitle' && step.text),
    video,
    voice,
    // A subtitle with a placeholder is not known until the seed has run, and is spoken in its turn.
    narration: demo.steps.flatMap((step) =>
      step.kind === 'subtitle' && step.text && !step.text.includes('${') ? step.text : [],
    ),
    projectDir: project.dir,
    estimateMs: estimateDuration(demo.steps, video.look),
    cacheDir: ensureStateDir(project, 'cache'),
    secrets,
    signal: runtime.signal(options.signal),
    onProgress: options.onProgress,
  });
  try {
    await replay(
      lease,
      { ...file, demo },
      {
        audience: recording.audience,
        headless: true,
        started,
        signal: options.signal,
      },
    );
    if (options.isLast) runtime.windDown();
    const result = await finish(recording);
    if (video.aspect && video.look === 'plain')
      result.warnings.push('video.aspect is ignored in the plain look. Set video.look to film.');
    if (demo.voice && !voice)
      result.warnings.push('The demo sets a voice, but the config has no "voice" to speak with.');
    return result;
  } finally {
    await recording.abort();
  }
}
