import { spawn, type ChildProcess } from 'node:child_process';
import { messageOf } from '../support/errors.js';

const KEPT_OUTPUT = 4000;

export interface Program {
  child: ChildProcess;
  /** Resolves with why it failed, in its own last words where it had any; or with nothing. */
  ended: Promise<string | undefined>;
}

/** Starts a program without a shell. It is killed when `signal` aborts. */
export function startProgram(
  command: string,
  args: string[],
  options: { signal: AbortSignal; cwd?: string; env?: NodeJS.ProcessEnv },
): Program {
  const child = spawn(command, args, {
    ...options,
    stdio: ['pipe', 'ignore', 'pipe'],
    killSignal: 'SIGKILL',
    windowsHide: true,
  });
  let said = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (said = (said + text).slice(-KEPT_OUTPUT)));
  // A program that stops reading says why when it ends.
  child.stdin.on('error', () => {});
  const ended = new Promise<string | undefined>((resolve) => {
    child.on('error', (error) => child.pid === undefined && resolve(messageOf(error)));
    // What a killed program started may hold its pipes open.
    child.on('exit', () => child.killed && child.stderr.destroy());
    child.on('close', (code, signal) => {
      const lastWords = said.trim().split(/\r?\n/).slice(-6).join('\n');
      // Old builds of ffmpeg report a full disk and then exit with 0.
      if (code === 0 && !said.includes('No space left')) return resolve(undefined);
      const how = signal ? `it was killed by ${signal}` : `it exited with code ${code}`;
      resolve(lastWords ? `${how}:\n${lastWords}` : how);
    });
  });
  return { child, ended };
}
