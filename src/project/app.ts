import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ShowrunnerError, throwIfCancelled } from '../support/errors.js';
import type { AppClock } from './clock/app-clock.js';
import { keepCommand } from './kept-command.js';
import { knock } from './knock.js';
import type { Project } from './project.js';

interface AppSetting {
  baseUrl: string;
  databaseUrl?: string;
  signal: AbortSignal;
}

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
  { baseUrl, databaseUrl, signal, clock }: AppSetting & { clock?: AppClock },
): Promise<RunningApp> {
  const url = new URL(baseUrl);
  const { app } = project.config;
  if (!app?.command) {
    throw new ShowrunnerError(
      'APP_UNAVAILABLE',
      `Nothing answers at ${url.origin}. Start the app, or set app.command in the config so that Showrunner starts it.`,
    );
  }
  const env = environmentOf(project, url, databaseUrl);
  const { keeper, stop, withOutput } = keepCommand(app.command, 'server', {
    cwd: project.dir,
    env: clock ? await clock.environment(env) : env,
  });

  const deadline = Date.now() + app.timeout;
  while ((await knock(baseUrl)) !== 'answers') {
    const exited = keeper.exitCode !== null;
    if (exited || signal.aborted || Date.now() > deadline) {
      await stop();
      throwIfCancelled(signal);
      const cause = exited
        ? `exited with code ${keeper.exitCode} before ${url.origin} answered`
        : `ran, but ${url.origin} did not answer within ${app.timeout / 1000} s. Check baseUrl, or raise app.timeout`;
      const message = withOutput(`The app's command (${app.command}) ${cause}.`);
      throw new ShowrunnerError('APP_UNAVAILABLE', message);
    }
    await sleep(20);
  }
  return { stop };
}

/** Runs the config's `app.reset` to its end. */
export async function resetApp(
  project: Project,
  { baseUrl, databaseUrl, signal }: AppSetting,
): Promise<void> {
  const { app } = project.config;
  if (!app?.reset) return;
  const env = environmentOf(project, new URL(baseUrl), databaseUrl);
  const { keeper, stop, withOutput } = keepCommand(app.reset, 'task', { cwd: project.dir, env });
  const deadline = Date.now() + app.timeout;
  const isRunning = (): boolean => (keeper.exitCode ?? keeper.signalCode) === null;
  while (isRunning() && !signal.aborted && Date.now() < deadline) await sleep(10);
  const isLate = isRunning();
  await stop();
  throwIfCancelled(signal);
  if (!isLate && keeper.exitCode === 0) return;
  const cause = isLate
    ? `did not end within ${app.timeout / 1000} s. Raise app.timeout`
    : `exited with code ${keeper.exitCode ?? keeper.signalCode}, so the data may not be clean and nothing was run`;
  throw new ShowrunnerError('RESET_FAILED', withOutput(`app.reset (${app.reset}) ${cause}.`));
}
