import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { packageRoot } from '../../src/support/paths.js';

export interface Usage {
  seconds: number;
  /** Of the whole tree of processes, and of its root alone. */
  peakMb: number;
  ownPeakMb: number;
  /** By program, up to each one's last reading. Only Linux tells. */
  cpuSeconds: Record<string, number>;
  /** What Showrunner's own `timings` held as it exited. */
  timings: Record<string, { ms: number; times: number }>;
}

interface Reading {
  pid: number;
  program: string;
  kilobytes: number;
  cpuSeconds: number;
}

const TIMINGS = pathToFileURL(path.join(packageRoot, 'dist', 'support', 'timings.js')).href;
const REPORTER = `import { writeSync } from 'node:fs';
  import { timings } from ${JSON.stringify(TIMINGS)};
  process.on('exit', () => writeSync(3, JSON.stringify(Object.fromEntries(timings))));`;

/** Shared pages count once where the system can tell, as Linux can. */
async function readingOf([pid = '', , resident, ...command]: string[]): Promise<Reading> {
  const read = (name: string): Promise<string> =>
    readFile(`/proc/${pid}/${name}`, 'utf8').catch(() => '');
  const [rollup, stat] = await Promise.all([read('smaps_rollup'), read('stat')]);
  const [user = 0, system = 0] = stat
    .replace(/^.*\) /, '')
    .split(' ')
    .slice(11)
    .map(Number);
  return {
    pid: Number(pid),
    program: /chrom|ffmpeg/i.exec(command.join(' '))?.[0].replace(/chrom/i, 'browser') ?? 'other',
    kilobytes: Number(/^Pss:\s+(\d+)/m.exec(rollup)?.[1] ?? resident),
    cpuSeconds: (user + system) / 100,
  };
}

/** The root first, then each process below it. */
async function readTree(root: number): Promise<Reading[]> {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=,comm=']);
  const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/));
  const tree = rows.filter(([pid]) => pid === String(root));
  for (const [parent] of tree) tree.push(...rows.filter(([, ppid]) => ppid === parent));
  return Promise.all(tree.map(readingOf));
}

/**
 * Runs a Node script to its end. Reading a process's memory walks its pages and holds it up, so a
 * run that `isTimed` has no readings.
 */
export async function usageOf(
  args: string[],
  { env, isTimed }: { env?: NodeJS.ProcessEnv; isTimed?: boolean } = {},
): Promise<Usage> {
  const started = performance.now();
  const preload = ['--import', `data:text/javascript,${encodeURIComponent(REPORTER)}`];
  const child = spawn(process.execPath, [...preload, ...args], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  const said = Promise.all([2, 3].map((at) => text(child.stdio[at] as Readable)));
  let [peakMb, ownPeakMb] = [0, 0];
  const last = new Map<number, Reading>();
  const read = async (): Promise<void> => {
    const tree = await readTree(child.pid ?? 0);
    peakMb = Math.max(peakMb, tree.reduce((sum, one) => sum + one.kilobytes, 0) / 1024);
    ownPeakMb = Math.max(ownPeakMb, (tree[0]?.kilobytes ?? 0) / 1024);
    for (const one of tree) if (one.cpuSeconds > 0) last.set(one.pid, one);
  };
  const sampling = isTimed ? undefined : setInterval(read, 500);
  const [code] = (await once(child, 'close')) as [number | null];
  const seconds = (performance.now() - started) / 1000;
  clearInterval(sampling);
  const [errors, timings] = await said;
  if (code !== 0) throw new Error(`node ${args.join(' ')} failed:\n${errors}`);
  const cpuSeconds: Usage['cpuSeconds'] = {};
  for (const one of last.values()) {
    const program = one.pid === child.pid ? 'Showrunner' : one.program;
    cpuSeconds[program] = (cpuSeconds[program] ?? 0) + one.cpuSeconds;
  }
  return { seconds, peakMb, ownPeakMb, cpuSeconds, timings: JSON.parse(timings!) as never };
}
