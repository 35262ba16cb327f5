import { spawn, type ChildProcess } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const BINARY = fileURLToPath(new URL('../../bin/showrunner.js', import.meta.url));

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

interface Options {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** Starts the built binary. `output` grows while it runs. */
export function startCli(
  args: string[],
  { cwd, env }: Options = {},
): { child: ChildProcess; output: Outcome; done: Promise<Outcome> } {
  const child = spawn(process.execPath, [BINARY, ...args], {
    cwd,
    env: { ...process.env, GITHUB_ACTIONS: undefined, CI_PROJECT_DIR: undefined, ...env },
  });
  const output: Outcome = { code: null, stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const done = new Promise<Outcome>((resolve) =>
    child.on('close', (code) => resolve({ ...output, code })),
  );
  return { child, output, done };
}

export function runCli(args: string[], options?: Options): Promise<Outcome> {
  return startCli(args, options).done;
}

const folders: string[] = [];

/** A temporary folder with the given files. Call `removeProjects` in `afterAll`. */
export function makeProject(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'showrunner-test-')));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export function removeProjects(): void {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}
