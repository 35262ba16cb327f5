import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import postgres from 'postgres';
import which from 'which';
import { freePort } from './ports.js';

/** The path of one of Postgres's programs. Debian keeps them off PATH. */
export function postgresProgram(name: string): string {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => +b - +a) : [];
  const found =
    versions.map((version) => path.join(debian, version, 'bin', name)).find(existsSync) ??
    which.sync(name, { nothrow: true });
  if (!found) throw new Error(`Postgres's ${name} is not installed. Run npm test to set it up.`);
  return found;
}

/** Postgres refuses to run as root. */
export function unprivileged(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: id('-u'), gid: id('-g') };
}

export interface PostgresServer {
  port: number;
  /** Creates an empty database, runs `schema` in it, and answers with a superuser's URL. */
  createDatabase(schema?: string): Promise<string>;
  stop(): Promise<void>;
}

/** Starts a real, throwaway Postgres server on a free loopback port. */
export async function startPostgres({ fsync = false } = {}): Promise<PostgresServer> {
  const folder = mkdtempSync(path.join(tmpdir(), 'showrunner-pg-'));
  const user = unprivileged();
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: 'ignore' as const };
  const init = ['-D', folder, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '-N'];
  execFileSync(postgresProgram('initdb'), init, options);

  const port = await freePort();
  const flags = [
    '-D',
    folder,
    '-p',
    `${port}`,
    '-h',
    '127.0.0.1',
    '-k',
    '',
    '-c',
    `fsync=${fsync}`,
  ];
  const server = spawn(postgresProgram('postgres'), flags, options);
  const exited = once(server, 'exit');
  const urlOf = (name: string) => `postgres://postgres@127.0.0.1:${port}/${name}`;
  const run = async (database: string, text: string) => {
    const sql = postgres(urlOf(database), { max: 1, onnotice() {} });
    try {
      await sql.unsafe(text);
    } finally {
      await sql.end();
    }
  };
  for (let attempt = 0; ; attempt++) {
    try {
      await run('postgres', 'select 1');
      break;
    } catch (error) {
      if (attempt > 600 || server.exitCode !== null) throw error;
      await sleep(50);
    }
  }

  let count = 0;
  return {
    port,
    async createDatabase(schema) {
      const name = `test_${++count}`;
      await run('postgres', `create database ${name}`);
      if (schema) await run(name, schema);
      return urlOf(name);
    },
    async stop() {
      server.kill('SIGQUIT');
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
