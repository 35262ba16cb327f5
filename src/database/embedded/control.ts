import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { systemCode } from '../../support/errors.js';
import { writeAtomic } from '../../support/write-atomic.js';

/** How to find the process that has the folder open, or had it last. */
export interface HostRecord {
  version: 1;
  /** Tells a copied project from the original. */
  folder: string;
  pid: number;
  controlPort: number;
  /** Asked for again on the next start, so that a running app finds the database where it was. */
  port?: number;
}

/** The first request on a control connection says what the connection is for. */
export type Request = { join?: true; lock?: string; wanted?: true; interrupt?: true };
export type Reply = { port?: number; error?: string; held?: boolean; wanted?: boolean };

/** Lines of JSON over a socket. */
export class Channel<Out, In> {
  readonly closed: Promise<void>;
  private readonly lines: AsyncIterator<string>;

  constructor(readonly socket: Socket) {
    // A broken connection shows as the end of its lines.
    socket.setNoDelay().on('error', () => {});
    const reader = createInterface({ input: socket });
    this.lines = reader[Symbol.asyncIterator]();
    this.closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
    void this.closed.then(() => reader.close());
  }

  send(message: Out): void {
    this.socket.write(`${JSON.stringify(message)}\n`);
  }

  /** The next message, or undefined once the other side has gone. */
  async receive(): Promise<In | undefined> {
    try {
      const line = await this.lines.next();
      return line.done ? undefined : (JSON.parse(line.value) as In);
    } catch {
      return undefined;
    }
  }
}

export type HostChannel = Channel<Request, Reply>;

/** Holds the database's offset from the real time, while a demo has moved its clock. */
export const clockFileOf = (folder: string): string => path.join(folder, 'clock');

const recordFile = (folder: string): string => path.join(folder, 'host.json');

export function readRecord(folder: string): HostRecord | undefined {
  try {
    const record = JSON.parse(readFileSync(recordFile(folder), 'utf8')) as HostRecord;
    return record.folder === folder ? record : undefined;
  } catch {
    return undefined;
  }
}

export function writeRecord(record: HostRecord): Promise<void> {
  return writeAtomic(recordFile(record.folder), JSON.stringify(record));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** A connection to the folder's host, if it lives. Ids and ports get reused, so both must hold. */
export async function reachHost(folder: string): Promise<HostChannel | undefined> {
  const record = readRecord(folder);
  if (!record || !isRunning(record.pid)) return undefined;
  const socket = connect(record.controlPort, '127.0.0.1');
  return once(socket, 'connect').then(
    () => new Channel(socket),
    () => undefined,
  );
}
