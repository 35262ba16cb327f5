import { execFileSync } from 'node:child_process';

interface Process {
  pid: number;
  parent: number;
  command: string;
}

function livingProcesses(): Process[] {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,command='], { encoding: 'utf8' })
    .split('\n')
    .flatMap((line) => {
      const [, pid, parent, state, command = ''] =
        /^\s*(\d+)\s+(\d+)\s+(\S+)\s+(.*)/.exec(line) ?? [];
      return pid && !state?.startsWith('Z') ? [{ pid: +pid, parent: Number(parent), command }] : [];
    });
}

/** Every process below `pid`, at this moment. */
export function descendantsOf(pid: number, all = livingProcesses()): Process[] {
  return all
    .filter((process) => process.parent === pid)
    .flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

/** The commands of those that are still running. */
export function survivorsOf(processes: Process[]): string[] {
  const living = new Set(livingProcesses().map(({ pid }) => pid));
  return processes.filter(({ pid }) => living.has(pid)).map(({ command }) => command);
}
