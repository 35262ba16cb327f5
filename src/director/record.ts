import path from 'node:path';
import { estimateDuration } from '../demo/traits.js';
import { resolveTheme } from '../overlay/theme.js';
import type { DemoFile } from '../project/demos.js';
import { ensureStateDir } from '../project/project.js';
import { styleOf } from '../project/style.js';
import type { Format, VideoOptions } from '../video/options.js';
import type { RecordingOptions, RecordingResult } from '../video/recording.js';
import type { Lease } from './lease.js';
import { replay } from './replay.js';

export interface RecordOptions extends Pick<RecordingOptions, 'signal' | 'onProgress'> {
  /** The video's path; its extension chooses the format. Default: `.showrunner/videos/NAME.FORMAT`. */
  output?: string;
  format?: Format;
  /** These win over the config's `video`. */
  video?: Partial<VideoOptions>;
}

/** Shoots a demo and composes its video. */
export async function record(
  lease: Lease,
  file: DemoFile,
  options: RecordOptions = {},
): Promise<RecordingResult> {
  const { runtime } = lease;
  const { project, secrets } = runtime;
  const { demo, name } = file;
  const { video, theme, voice } = styleOf(project.config, demo, options.video);
  const { startRecording } = await import('../video/recording.js');
  const recording = await startRecording({
    output: options.output
      ? path.resolve(options.output)
      : path.join(ensureStateDir(project, 'videos'), `${name}.${options.format ?? 'mp4'}`),
    title: demo.title ?? name,
    viewport: demo.viewport,
    theme: resolveTheme(theme),
    video,
    voice,
    // A subtitle with a placeholder is not known until the seed has run, and is spoken in its turn.
    narration: demo.steps.flatMap((step) =>
      step.kind === 'subtitle' && step.text && !step.text.includes('${') ? step.text : [],
    ),
    projectDir: project.dir,
    estimateMs: estimateDuration(demo.steps),
    cacheDir: ensureStateDir(project, 'cache'),
    secrets,
    signal: runtime.signal(options.signal),
    onProgress: options.onProgress,
  });
  try {
    await replay(lease, file, {
      audience: recording.audience,
      headless: true,
      signal: options.signal,
    });
    return await recording.finish();
  } finally {
    await recording.abort();
  }
}
