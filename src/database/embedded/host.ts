/**
 * The process that owns an embedded database's folder. Any number of Showrunner processes join it,
 * and it exits when the last has left or been killed. Postgres runs in a worker thread, so that
 * this one can hand out locks and stop a query that never ends.
 */
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import lockfile from 'proper-lockfile';
import { messageOf } from '../../support/errors.js';
import {
  Channel,
  clockFileOf,
  reachHost,
  readRecord,
  writeRecord,
  type HostRecord,
  type Reply,
  type Request,
} from './control.js';

type Guest = Channel<Reply, Request>;

const FIRST_GUEST_MS = 30_000;
const CLOSE_MS = 10_000;
const HUNG_MS = 1000;

// By default V8 optimises all of Postgres's start-up code, which runs once, and so takes a core
// from the browser for seconds. With a larger budget it still optimises what is really hot.
setFlagsFromString('--wasm-tiering-budget=200000000');

const folder = process.argv[2] ?? '';
const members = new Set<Guest>();
const queues = new Map<string, Guest[]>();
let record: HostRecord;
let worker: Worker;
let ready: Promise<Reply>;
let closing = false;

async function boot(): Promise<Reply> {
  try {
    worker = new Worker(new URL('engine.js', import.meta.url), { workerData: record });
    const [port] = (await once(worker, 'message')) as [number];
    // Members start a new host when this one goes.
    worker.on('error', () => process.exit(1));
    record = { ...record, port };
    await writeRecord(record);
    return { port };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

async function closeIfUnused(): Promise<void> {
  if (members.size > 0 || closing) return;
  closing = true;
  if ((await ready).port) {
    worker.postMessage('close');
    await Promise.race([once(worker, 'exit'), sleep(CLOSE_MS)]);
  }
  // A member that was killed has left the clock where its demo had it.
  await rm(clockFileOf(folder), { force: true });
  process.exit(0);
}

async function restartIfHung(): Promise<Reply> {
  const running = ready;
  await running;
  worker.postMessage('ping');
  const answered = await Promise.race([once(worker, 'message'), sleep(HUNG_MS, false)]);
  if (!answered && ready === running) ready = worker.terminate().then(boot);
  return ready;
}

async function serveMember(guest: Guest): Promise<void> {
  members.add(guest);
  void ready.then((reply) => guest.send(reply));
  while (await guest.receive()) guest.send(await restartIfHung());
  members.delete(guest);
  // The last member's connection ends with this process: by then the folder is free.
  await closeIfUnused();
}

async function serveLock(guest: Guest, name: string): Promise<void> {
  const queue = queues.get(name) ?? [];
  queues.set(name, queue);
  guest.send({ held: queue.push(guest) === 1 });
  while (await guest.receive()) guest.send({ wanted: queue.length > 1 });
  const place = queue.indexOf(guest);
  queue.splice(place, 1);
  if (place === 0) queue[0]?.send({ held: true });
}

async function serve(guest: Guest): Promise<void> {
  const request = await guest.receive();
  // A latecomer tries again when this process has gone.
  if (closing) return;
  if (request?.join) await serveMember(guest);
  else if (request?.lock) await serveLock(guest, request.lock);
  guest.socket.end();
}

/** Becomes the folder's host, unless another process got there first. */
async function claim(controlPort: number): Promise<boolean> {
  const retries = { retries: 300, factor: 1, minTimeout: 50 };
  const release = await lockfile.lock(folder, { retries, stale: 5000 });
  try {
    if (await reachHost(folder)) return false;
    const port = readRecord(folder)?.port;
    record = { version: 1, folder, pid: process.pid, controlPort, port };
    const written = writeRecord(record);
    ready = written.then(boot);
    await written;
    return true;
  } finally {
    await release();
  }
}

const control = createServer({ allowHalfOpen: true }, (socket) => void serve(new Channel(socket)));
await once(control.listen(0, '127.0.0.1'), 'listening');
if (!(await claim((control.address() as AddressInfo).port))) process.exit(0);
process.send?.('listening', () => {});
setTimeout(closeIfUnused, FIRST_GUEST_MS);
