import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { answers } from '../../src/project/knock.js';
import { packageRoot } from '../../src/support/paths.js';
import { freePort } from '../support/ports.js';
import { startPostgres } from '../support/postgres.js';

export interface Django {
  url: string;
  databaseUrl: string;
  stop(): Promise<void>;
}

/** Debian's Django belongs to the system's Python, whatever else is first on PATH. */
export const PYTHON =
  process.env.SHOWRUNNER_TEST_PYTHON ??
  (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');

/** Django's admin, migrated and without users, on a Postgres server of its own. */
export async function startDjango({ playerUrl = '' } = {}): Promise<Django> {
  const server = await startPostgres();
  const databaseUrl = await server.createDatabase();
  const port = await freePort();
  const script = path.join(packageRoot, 'test/apps/django_admin.py');
  const app = spawn(PYTHON, [script, String(port)], {
    env: { ...process.env, DATABASE_URL: databaseUrl, PLAYER_URL: playerUrl },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let said = '';
  app.stderr.on('data', (text) => (said = (said + text).slice(-4000)));
  const exited = once(app, 'exit');
  const stop = async () => {
    app.kill();
    await exited;
    await server.stop();
  };

  const url = `http://127.0.0.1:${port}`;
  while (!(await answers(url))) {
    if (app.exitCode !== null) {
      await stop();
      throw new Error(`Django did not start. npm run test:apps installs it.\n${said}`);
    }
    await sleep(100);
  }
  return { url, databaseUrl, stop };
}
