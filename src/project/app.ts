import { spawn } from 'node:child_process';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { ShowrunnerError, throwIfCancelled } from '../support/errors.js';
import { packageRoot } from '../support/paths.js';
import { knock } from './knock.js';
import type { Project } from './project.js';
import { maskUrlPasswords } from '../support/secrets.js';

export interface RunningApp {
  stop(): Promise<void>;
}

function environmentOf(project: Project, baseUrl: URL, databaseUrl?: string): NodeJS.ProcessEnv {
  const pathKey = Object.keys(process.env).find((key) => key.toUpperCase() === 'PATH') ?? 'PATH';
  const own = Object.entries(project.config.app?.env ?? {}).filter(
    ([, value]) => value !== undefined,
  );
  return {
    ...process.env,
    [pathKey]: [path.join(project.dir, 'node_modules', '.bin'), process.env[pathKey]].join(
      path.delimiter,
    ),
    ...(baseUrl.port ? { PORT: baseUrl.port } : {}),
    ...(databaseUrl ? { DATABASE_URL: databaseUrl } : {}),
    ...Object.fromEntries(own.map(([key, value]) => [key, String(value)])),
  };
}

/** Runs the config's `app.command` and waits until the base URL answers. */
export async function startApp(
  project: Project,
  { baseUrl, databaseUrl, signal }: { baseUrl: string; databaseUrl?: string; signal: AbortSignal },
): Promise<RunningApp> {
  const url = new URL(baseUrl);
  const { app } = project.config;
  if (!app) {
    throw new ShowrunnerError(
      'APP_UNAVAILABLE',
      `Nothing answers at ${url.origin}. Start the app, or set app.command in the config so that Showrunner starts it.`,
    );
  }
  const script = path.join(packageRoot, 'dist', 'project', 'app-keeper.js');
  const keeper = spawn(process.execPath, [script, app.command], {
    cwd: project.dir,
    env: environmentOf(project, url, databaseUrl),
    // Out of our process group, so that Ctrl-C reaches the app only through us, in good order.
    detached: true,
    windowsHide: true,
  });
  let output = '';
  for (const stream of [keeper.stdout, keeper.stderr]) {
    stream
      .setEncoding('utf8')
      .on('data', (text: string) => (output = (output + text).slice(-4000)));
  }
  const gone = new Promise((resolve) => keeper.on('exit', resolve).on('error', resolve));
  const stop = async (): Promise<void> => {
    keeper.stdin.destroy();
    await gone;
  };

  const deadline = Date.now() + app.timeout;
  while ((await knock(baseUrl)) !== 'answers') {
    const exited = keeper.exitCode !== null;
    if (exited || signal.aborted || Date.now() > deadline) {
      await stop();
      throwIfCancelled(signal);
      const cause = exited
        ? `exited with code ${keeper.exitCode} before ${url.origin} answered`
        : `ran, but ${url.origin} did not answer within ${app.timeout / 1000} s. Check baseUrl, or raise app.timeout`;
      const said = stripVTControlCharacters(output).trim().split('\n').slice(-20).join('\n');
      const message = `The app's command (${app.command}) ${cause}.${said ? ` It said:\n${said}` : ''}`;
      throw new ShowrunnerError('APP_UNAVAILABLE', maskUrlPasswords(message));
    }
    await sleep(40);
  }
  return { stop };
}
