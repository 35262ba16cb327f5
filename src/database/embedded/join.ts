import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { ShowrunnerError, messageOf, throwIfCancelled } from '../../support/errors.js';
import { helperEnvironment } from '../../support/helper-process.js';
import { packageRoot } from '../../support/paths.js';
import { connectTo, type Database, type Lock, type LockOptions } from '../database.js';
import { reachHost, type HostChannel } from './control.js';
import { migrate } from './migrate.js';

const HOST = path.join(packageRoot, 'dist', 'database', 'embedded', 'host.js');
const MOST_ATTEMPTS = 8;

function unavailable(folder: string, reason: string): ShowrunnerError {
  return new ShowrunnerError(
    'DATABASE_UNAVAILABLE',
    `The embedded database is not running: ${reason}. Try again, or delete ${folder} to start from an empty one.`,
  );
}

async function startHost(folder: string): Promise<void> {
  // Detached, so that Ctrl+C reaches only us, and we can still restore a checkpoint.
  const child = spawn(process.execPath, [HOST, folder], {
    cwd: tmpdir(),
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    env: helperEnvironment(),
  });
  await Promise.race([once(child, 'message'), once(child, 'exit')]);
  if (child.connected) child.disconnect();
  child.unref();
}

async function joinHost(folder: string): Promise<{ channel: HostChannel; port: number }> {
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const channel = await reachHost(folder);
    if (!channel) {
      await startHost(folder);
      continue;
    }
    channel.send({ join: true });
    const reply = await channel.receive();
    if (reply?.port) return { channel, port: reply.port };
    await leave(channel);
    if (reply?.error) throw unavailable(folder, reply.error);
  }
  throw unavailable(folder, 'its process keeps stopping');
}

async function leave(channel: HostChannel): Promise<void> {
  channel.socket.ref().end();
  await channel.closed;
}

async function takeLock(folder: string, name: string, options: LockOptions): Promise<Lock> {
  const { signal, onWait } = options;
  const channel = await reachHost(folder);
  const abandon = (): void => void channel?.socket.destroy();
  signal?.addEventListener('abort', abandon);
  if (signal?.aborted) abandon();
  channel?.send({ lock: name });
  let reply = await channel?.receive();
  if (reply && !reply.held) {
    onWait?.();
    reply = await channel?.receive();
  }
  signal?.removeEventListener('abort', abandon);
  throwIfCancelled(signal);
  if (!channel || !reply) throw unavailable(folder, 'its process has stopped');
  const lost = new AbortController();
  let isHeld = true;
  void channel.closed.then(() => isHeld && lost.abort());
  return {
    lost: lost.signal,
    release() {
      isHeld = false;
      return leave(channel);
    },
    async wanted() {
      channel.send({ wanted: true });
      return (await channel.receive())?.wanted ?? false;
    },
  };
}

/** Joins the host of the project's embedded database, and starts it if nobody has. */
export async function openEmbedded(stateDir: string, migrations?: string): Promise<Database> {
  // Nothing is awaited until the host is spawned, since the caller may block the thread next.
  mkdirSync(path.join(stateDir, 'database'), { recursive: true });
  const folder = realpathSync.native(path.join(stateDir, 'database'));
  let host = await joinHost(folder);
  let rejoining: Promise<void> | undefined;
  let closed = false;

  function watchHost(): void {
    host.channel.socket.unref();
    void host.channel.closed.then(() => {
      if (closed) return;
      // If this fails, the next query reports that nothing answers.
      rejoining = joinHost(folder).then(
        (next) => {
          host = next;
          watchHost();
        },
        () => {},
      );
    });
  }
  watchHost();

  const database: Database = {
    get url() {
      return `postgres://postgres:postgres@127.0.0.1:${host.port}/postgres`;
    },
    label: 'the embedded database',
    embedded: true,
    connect: (options) => connectTo(database.url, options),
    async lock(name, options = {}) {
      await rejoining;
      return takeLock(folder, name, options);
    },
    async interrupt() {
      const { channel } = host;
      channel.socket.ref();
      channel.send({ interrupt: true });
      await channel.receive();
      if (!closed) channel.socket.unref();
    },
    async close() {
      closed = true;
      await rejoining;
      await leave(host.channel);
    },
  };
  try {
    if (migrations) await migrate(database, migrations, folder);
  } catch (error) {
    await database.close();
    if (error instanceof ShowrunnerError) throw error;
    throw new ShowrunnerError(
      'DATABASE_UNAVAILABLE',
      `Cannot migrate the embedded database: ${messageOf(error)}.`,
      { cause: error },
    );
  }
  return database;
}
