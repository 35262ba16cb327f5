import { Command, Option } from 'commander';
import { ASPECTS, LOOKS } from '../demo/looks.js';
import type { Lease } from '../director/lease.js';
import type { DemoFile } from '../project/demos.js';
import { LocatedError, ShowrunnerError } from '../support/errors.js';
import type { Format, VideoOptions } from '../video/options.js';
import { seconds } from '../support/wording.js';
import { annotate } from './annotations.js';
import { progressBar } from './progress.js';
import { selectDemos, shardOption, type Shard } from './selection.js';
import { inRuntime, numberIn, print, tell } from './shared.js';

interface Flags extends Partial<
  Pick<VideoOptions, 'fps' | 'capture' | 'subtitles' | 'look' | 'aspect'>
> {
  output?: string;
  format?: Format;
  shard?: Shard;
  preview?: boolean;
}

/** Records one demo under a progress bar, and prints the video's path. */
export async function recordWithProgress(
  lease: Lease,
  file: DemoFile,
  flags: Flags & { isLast: boolean },
): Promise<void> {
  const director = await import('../director/record.js');
  const { output, format, fps, capture, subtitles, look, aspect, preview, isLast } = flags;
  const started = performance.now();
  const bar = progressBar(`Recording ${file.name}`);
  const result = await (preview ? director.previewRecording : director.record)(lease, file, {
    output,
    format,
    isLast,
    // The flag can only turn subtitles off; left out, it leaves them to the config.
    video: { fps, capture, look, aspect, subtitles: subtitles === false ? false : undefined },
    onProgress: ({ doneMs, totalMs }) => bar.update(doneMs / totalMs),
  });
  bar.finish();
  [...result.warnings, ...result.notes].forEach((line) => tell(line));
  tell(
    `${seconds(result.durationMs)} of video ${preview ? 'previewed ' : ''}in ${seconds(performance.now() - started)}.`,
  );
  await print('video' in result ? String(result.video) : result.contactSheet);
}

export const record = new Command('record')
  .description('render demos as video, with captions, a poster and a contact sheet')
  .argument('[NAME|FILE...]', 'demos in demos/, or files')
  .option('--all', 'record every demo')
  .option('-o, --output <FILE>', '.mp4, .webm or .gif (default: .showrunner/videos/NAME.mp4)')
  .addOption(
    new Option('--format <FORMAT>', 'without -o')
      .choices(['mp4', 'webm', 'gif'])
      .conflicts('output'),
  )
  .addOption(new Option('--look <LOOK>', 'film adds a backdrop and a camera').choices(LOOKS))
  .addOption(new Option('--aspect <A>', "the film's shape").choices(ASPECTS))
  .option('--preview', 'make only the contact sheet, quickly')
  .option('--fps <N>', 'frames a second (default: 60)', numberIn(1, 60))
  .addOption(
    new Option('--capture <MODE>', 'live shoots in real time').choices(['stepped', 'live']),
  )
  .option('--no-subtitles', 'leave subtitles to the caption files')
  .addOption(shardOption())
  .action((names: string[], flags: Flags & { all?: boolean }, command: Command) =>
    inRuntime(command, async (lease) => {
      const { project } = lease.runtime;
      if (names.length === 0 && !flags.all && !flags.shard) {
        throw new ShowrunnerError('USAGE', 'Name the demos to record, or pass --all.');
      }
      const entries = await selectDemos(project, names, flags.shard);
      if (flags.output !== undefined && entries.length > 1) {
        throw new ShowrunnerError(
          'USAGE',
          '-o names one file. Leave it out to record several demos.',
        );
      }
      const { readDemo } = await import('../project/demos.js');
      for (const entry of entries) {
        try {
          const isLast = entry === entries.at(-1);
          await recordWithProgress(lease, await readDemo(project, entry), { ...flags, isLast });
        } catch (error) {
          if (!(error instanceof ShowrunnerError) || error.endsEveryRun) throw error;
          tell(error.message);
          const place = error instanceof LocatedError ? error.problems[0] : undefined;
          const finding = place ?? { file: entry.file, message: error.message };
          await annotate('error', finding, { name: entry.name, dir: project.dir });
          process.exitCode = Math.max(Number(process.exitCode ?? 0), error.exitCode);
        }
      }
    }),
  );
