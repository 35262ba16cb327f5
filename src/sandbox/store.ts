import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, open, readdir, rename, rm, type FileHandle } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import path from 'node:path';
import { systemCode } from '../support/errors.js';

/** ID.partial while it is being written, and ID.checkpoint once the disk has all of it. */
const FILE_NAME = /^(\d+-[0-9a-f]+)\.(partial|checkpoint)$/;

export interface StoredFile {
  file: string;
  /** False for a file that its run never finished. No demo has run after such a one. */
  complete: boolean;
  /** Whether the run that wrote it is still going. */
  held: boolean;
}

/** A place for one run's checkpoint, which counts as held until `release` or the process's end. */
export interface Claim {
  file: string;
  /** Makes `file` appear whole and durable, or not at all. */
  write<T>(fill: (handle: FileHandle) => Promise<T>): Promise<T>;
  release(): Promise<void>;
}

export async function claimFile(stateDir: string): Promise<Claim> {
  const id = `${Date.now()}-${randomBytes(8).toString('hex')}`;
  const folder = folderIn(stateDir);
  const partial = path.join(folder, `${id}.partial`);
  const file = path.join(folder, `${id}.checkpoint`);
  const beacon = createServer((socket) => socket.destroy()).unref();
  await once(beacon.listen(beaconAddress(id)), 'listening');
  return {
    file,
    async write(fill) {
      await mkdir(stateDir, { recursive: true });
      await mkdir(folder, { recursive: true, mode: 0o700 });
      const handle = await open(partial, 'wx', 0o600);
      try {
        const result = await fill(handle).finally(() => handle.close());
        await rename(partial, file);
        await Promise.all([folder, stateDir].map(syncFolder));
        return result;
      } finally {
        await rm(partial, { force: true });
      }
    },
    release: () => new Promise((resolve) => beacon.close(() => resolve())),
  };
}

/** The project's checkpoint files, oldest first. */
export async function listFiles(stateDir: string): Promise<StoredFile[]> {
  const folder = folderIn(stateDir);
  const names = existsSync(folder) ? await readdir(folder) : [];
  const files: StoredFile[] = [];
  for (const name of names.sort()) {
    const [, id, extension] = FILE_NAME.exec(name) ?? [];
    if (!id) continue;
    const file = path.join(folder, name);
    const held = await answers(beaconAddress(id));
    // A run removes its file before it lets go, so this order never takes an ending run for dead.
    if (existsSync(file)) files.push({ file, complete: extension === 'checkpoint', held });
  }
  return files;
}

/** Durably: a checkpoint that came back after a power cut would offer to undo later work. */
export async function removeFile(file: string): Promise<void> {
  await rm(file, { force: true });
  await syncFolder(path.dirname(file));
}

function folderIn(stateDir: string): string {
  return path.join(stateDir, 'checkpoints');
}

/**
 * A run listens here for as long as it holds its checkpoint. The system closes the socket however
 * the process ends, whereas a process id can be reused and a heartbeat takes time to go stale.
 */
function beaconAddress(id: string): string {
  const name = `showrunner-${id}`;
  if (process.platform === 'win32') return `\\\\.\\pipe\\${name}`;
  // Not os.tmpdir(): an MCP client and a terminal often differ on it.
  return process.platform === 'linux' ? `\0${name}` : `/tmp/${name}.sock`;
}

async function answers(address: string): Promise<boolean> {
  const socket = connect(address);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT'].includes(systemCode(error) ?? '');
  } finally {
    socket.destroy();
  }
}

/** Windows and some network file systems cannot sync a folder. */
async function syncFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder, 'r');
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    const unsupported = ['EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP', 'ENOENT'];
    if (!unsupported.includes(systemCode(error) ?? '')) throw error;
  }
}
