import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { helperEnvironment } from '../support/helper-process.js';
import { packageRoot } from '../support/paths.js';
import { maskUrlPasswords } from '../support/secrets.js';

export interface KeptCommand {
  /** It exits with the command's code. */
  keeper: ChildProcess;
  /** Ends the command and all its children. */
  stop(): Promise<void>;
  /** A sentence about the command, followed by the end of its output. */
  withOutput(sentence: string): string;
}

/** Runs a shell command that cannot outlive Showrunner. A `server` is kept even after its shell has ended well. */
export function keepCommand(
  command: string,
  kind: 'server' | 'task',
  { cwd, env }: { cwd: string; env: NodeJS.ProcessEnv },
): KeptCommand {
  const script = path.join(packageRoot, 'dist', 'project', 'app-keeper.js');
  const keeper = spawn(process.execPath, [script, command, kind], {
    cwd,
    env: helperEnvironment(),
    // Out of our process group, so that Ctrl-C reaches the command only through us, in good order.
    detached: true,
    windowsHide: true,
  });
  // A keeper that is gone already shows by its exit.
  keeper.stdin.on('error', () => {}).write(`${JSON.stringify(env)}\n`);
  let output = '';
  for (const stream of [keeper.stdout, keeper.stderr]) {
    stream
      .setEncoding('utf8')
      .on('data', (text: string) => (output = (output + text).slice(-4000)));
  }
  const gone = new Promise((resolve) => keeper.on('exit', resolve).on('error', resolve));
  return {
    keeper,
    async stop() {
      keeper.stdin.destroy();
      await gone;
      // What a task has left running may hold these open, and must not hold this process.
      for (const stream of [keeper.stdout, keeper.stderr]) (stream as Socket).unref();
    },
    withOutput(sentence) {
      const said = stripVTControlCharacters(output).trim().split('\n').slice(-20).join('\n');
      return maskUrlPasswords(`${sentence}${said ? ` It said:\n${said}` : ''}`);
    },
  };
}
