/**
 * A small process that stands between Showrunner and the app's command. Its stdin brings the
 * command's environment, as a line of JSON, and closes when Showrunner stops it or dies, even by
 * SIGKILL. It then ends the command and all its children.
 */
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

const GRACE_MS = 1000;
const onWindows = process.platform === 'win32';

const isTask = process.argv[3] === 'task';
const given = await createInterface(process.stdin)[Symbol.asyncIterator]().next();
if (given.done) process.exit(0);
const app = spawn(process.argv[2] ?? '', {
  env: JSON.parse(given.value) as NodeJS.ProcessEnv,
  shell: true,
  detached: !onWindows,
  windowsHide: true,
  // Some dev servers quit when their stdin ends, so it is a pipe that stays open.
  stdio: [isTask ? 'ignore' : 'pipe', 'inherit', 'inherit'],
});

/** Whether the app's process group still had a member to signal. */
function signalGroup(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-pid, signal);
  } catch {
    return false;
  }
}

/** In a container, nothing may come to collect the dead, who still count as members. Only Linux tells them apart. */
function hasLivingMember(group: number): boolean {
  if (!signalGroup(group, 0)) return false;
  if (!existsSync('/proc/self/stat')) return true;
  return readdirSync('/proc').some((name) => {
    try {
      const stat = /^\d/.test(name) ? readFileSync(`/proc/${name}/stat`, 'utf8') : '';
      const [state, , own] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
      return Number(own) === group && state !== 'Z';
    } catch {
      return false;
    }
  });
}

async function stop(exitCode: number): Promise<void> {
  const { pid } = app;
  if (pid !== undefined && onWindows) {
    spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
  } else if (pid !== undefined) {
    signalGroup(pid, 'SIGTERM');
    const deadline = performance.now() + GRACE_MS;
    while (hasLivingMember(pid) && performance.now() < deadline) await sleep(15);
    signalGroup(pid, 'SIGKILL');
  }
  process.exit(exitCode);
}

// A command that ends well may have left its server running in the background.
app.on('exit', (code) => {
  if (code !== 0) void stop(code ?? 1);
  else if (isTask) process.exit(0);
});
app.on('error', () => void stop(1));
process.stdin.on('close', () => void stop(0)).resume();
if (process.stdin.closed) void stop(0);
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
  process.on(signal, () => void stop(0));
