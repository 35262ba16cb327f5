import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import postgres from 'postgres';
import { vi } from 'vitest';
import which from 'which';
import { makeProject } from './cli.js';
import { freePort } from './ports.js';
import { unprivileged } from './postgres.js';

/** Starts PgBouncer in transaction mode before a database, and answers with the URL through it. */
export async function startPgBouncer(
  direct: string,
): Promise<{ url: string; stop(): Promise<unknown> }> {
  const url = new URL(direct);
  const [folder, port] = [makeProject(), await freePort()];
  chmodSync(folder, 0o755);
  const settings = path.join(folder, 'pgbouncer.ini');
  writeFileSync(
    settings,
    [
      '[databases]',
      `* = host=127.0.0.1 port=${url.port} user=postgres`,
      '[pgbouncer]',
      'listen_addr = 127.0.0.1',
      `listen_port = ${port}`,
      'unix_socket_dir =',
      'auth_type = any',
      'pool_mode = transaction',
      '',
    ].join('\n'),
  );
  const program = which.sync('pgbouncer', { nothrow: true }) ?? '/usr/sbin/pgbouncer';
  const child = spawn(program, [settings], { ...unprivileged(), stdio: 'ignore' });
  const exited = once(child, 'exit');
  url.port = `${port}`;
  await vi.waitFor(
    async () => {
      const sql = postgres(url.href, { max: 1 });
      await sql.unsafe('select').finally(() => sql.end());
    },
    { timeout: 30_000 },
  );
  return { url: url.href, stop: () => (child.kill('SIGKILL'), exited) };
}
