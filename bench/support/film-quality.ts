import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { packageRoot } from '../../src/support/paths.js';
import { probe } from '../../test/video/frames.js';
import { usageOf } from './usage.js';

const FPS = 60;
/** The encoder is given this many blank frames first. */
const LEAD = 2;
const STILL_S = 0.2;
/** Inside the window in every shot, so that the smooth backdrop does not flatter the figure. */
const PAGE = 'crop=1400:800:260:110';

/** Records a film of the example, and gives the luma PSNR of each picture that stands still, against what the encoder was given. */
export async function stillsOfFilm(demo: string, file: string): Promise<number[]> {
  const [tap, lossless] = [`${file}.sh`, `${file}.mkv`];
  const also = `-c:v libx264 -preset ultrafast -qp 0 '${lossless}'`;
  const script = `case "$*" in *ivf*) exec ffmpeg "$@" ${also};; *) exec ffmpeg "$@";; esac`;
  writeFileSync(tap, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const binary = path.join(packageRoot, 'bin', 'showrunner.js');
  await usageOf([binary, 'record', demo, '--project', packageRoot, '--look', 'film', '-o', file], {
    env: { SHOWRUNNER_FFMPEG: tap },
    isTimed: true,
  });
  const inStep = `settb=1/${FPS},setpts=N,${PAGE}`;
  const given = `[1:v]fps=${FPS},trim=start_frame=${LEAD},${inStep}[given]`;
  const filter = `${given};[0:v]${inStep}[got];[got][given]psnr=stats_file=-`;
  const args = ['-v', 'error', '-i', file, '-i', lossless, '-lavfi', filter, '-f', 'null', '-'];
  const stats = execFileSync('ffmpeg', args, { encoding: 'utf8', maxBuffer: 2 ** 26 });
  const psnr = Array.from(stats.matchAll(/psnr_y:(\S+)/g), ([, value]) => Number(value));
  const times = probe(lossless).times.slice(LEAD);
  return times.flatMap((time, at) =>
    (times[at + 1] ?? time) - time >= STILL_S ? psnr[Math.round(time * FPS) - LEAD]! : [],
  );
}
