import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';

export interface Usage {
  seconds: number;
  /** Of the whole tree of processes, and of its root alone. */
  peakMb: number;
  ownPeakMb: number;
}

/** Shared pages count once where the system can tell, as Linux can. */
async function kilobytesOf(pid: number, resident: number): Promise<number> {
  const rollup = await readFile(`/proc/${pid}/smaps_rollup`, 'utf8').catch(() => '');
  return Number(/^Pss:\s+(\d+)/m.exec(rollup)?.[1] ?? resident);
}

/** The root's memory first, then that of each process below it. */
async function memoryOfTree(root: number): Promise<number[]> {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
  const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const tree = rows.filter(([pid]) => pid === root);
  for (const [parent] of tree) tree.push(...rows.filter(([, ppid]) => ppid === parent));
  return Promise.all(tree.map(([pid = 0, , resident = 0]) => kilobytesOf(pid, resident)));
}

/** Runs a Node script to its end. Its memory is read once a second, which costs it little. */
export async function usageOf(args: string[], env: NodeJS.ProcessEnv = {}): Promise<Usage> {
  const started = performance.now();
  const child = spawn(process.execPath, args, {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let [errors, peakMb, ownPeakMb] = ['', 0, 0];
  child.stderr.on('data', (text: Buffer) => (errors += text.toString()));
  const sampling = setInterval(async () => {
    const sizes = await memoryOfTree(child.pid ?? 0);
    peakMb = Math.max(peakMb, sizes.reduce((sum, size) => sum + size, 0) / 1024);
    ownPeakMb = Math.max(ownPeakMb, (sizes[0] ?? 0) / 1024);
  }, 1000);
  const [code] = (await once(child, 'close')) as [number | null];
  clearInterval(sampling);
  if (code !== 0) throw new Error(`node ${args.join(' ')} failed:\n${errors}`);
  return { seconds: (performance.now() - started) / 1000, peakMb, ownPeakMb };
}
