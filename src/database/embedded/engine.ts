/** The host's worker thread: boots Postgres and serves it on loopback. */
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { parentPort, workerData } from 'node:worker_threads';
import { PGLiteSocketHandler, type PGLiteSocketHandlerOptions } from '@electric-sql/pglite-socket';
import { bootPostgres } from './boot.js';
import { followClock } from './clock.js';
import type { HostRecord } from './control.js';
import { SharedSession } from './shared-session.js';

const { folder, port } = workerData as HostRecord;
const db = await bootPostgres(folder);
followClock(folder);
const session = new SharedSession(db);

const server = createServer((socket) => {
  // The library reads the wire. Its own queue mixes the messages of different clients, so we
  // stand in for it.
  const queryQueue = session.admit(socket) as unknown as PGLiteSocketHandlerOptions['queryQueue'];
  void new PGLiteSocketHandler({ queryQueue, closeOnDetach: true }).attach(socket);
});
const listen = (at?: number): Promise<unknown> => once(server.listen(at, '127.0.0.1'), 'listening');
await listen(port).catch(() => listen(0));

parentPort?.on('message', async (order: 'ping' | 'close') => {
  if (order === 'ping') return parentPort?.postMessage('pong');
  session.stop();
  await db.close();
  process.exit(0);
});
parentPort?.postMessage((server.address() as AddressInfo).port);
