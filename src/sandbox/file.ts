import { createHash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import { z } from 'zod';
import { Refusal } from './refusal.js';

/*
 * A checkpoint is one text file, and every later release must open it:
 *
 *     showrunner-checkpoint 1
 *     the rows of each table in turn, in COPY's text format
 *     the manifest, as one line of JSON
 *     the manifest's SHA-256, a space, and its length in bytes as twelve digits
 */
const VERSION = 1;
const HEADING = /^showrunner-checkpoint (\d+)\n/;
const HEADING_BYTES = 64;
const TRAILER = /^([0-9a-f]{64}) (\d{12})\n$/;
const TRAILER_BYTES = 78;

const FLUSH_BYTES = 2 ** 20;

const sectionSchema = z.object({
  name: z.string(),
  offset: z.int().nonnegative(),
  bytes: z.int().nonnegative(),
  sha256: z.string(),
});

const manifestSchema = z.object({
  takenAt: z.iso.datetime(),
  database: z.object({ id: z.string(), name: z.string(), label: z.string() }),
  schema: z.record(z.string(), z.string()),
  /** Tables, and the materialized views that had data. */
  tables: z.array(sectionSchema),
  sequences: z.array(
    z.object({ name: z.string(), value: z.string().regex(/^-?\d+$/), called: z.boolean() }),
  ),
});

export type Section = z.infer<typeof sectionSchema>;
export type Manifest = z.infer<typeof manifestSchema>;

export interface CheckpointWriter {
  addTable(name: string, rows: AsyncIterable<Buffer>): Promise<void>;
  /** Ends the file and waits until the disk has it. */
  finish(manifest: Omit<Manifest, 'tables'>): Promise<void>;
}

/** Starts a checkpoint in `handle`, over whatever an earlier attempt left there. */
export async function startCheckpoint(handle: FileHandle): Promise<CheckpointWriter> {
  await handle.truncate(0);
  const tables: Section[] = [];
  let pending: Buffer[] = [];
  let [written, size] = [0, 0];

  const append = (data: Buffer): void => {
    pending.push(data);
    size += data.length;
  };
  const flush = async (): Promise<void> => {
    const data = Buffer.concat(pending);
    pending = [];
    for (const start = written; written < size;) {
      written += (await handle.write(data, written - start, size - written, written)).bytesWritten;
    }
  };

  append(Buffer.from(`showrunner-checkpoint ${VERSION}\n`));
  return {
    async addTable(name, rows) {
      const offset = size;
      const hash = createHash('sha256');
      for await (const chunk of rows) {
        hash.update(chunk);
        append(chunk);
        if (size - written >= FLUSH_BYTES) await flush();
      }
      tables.push({ name, offset, bytes: size - offset, sha256: hash.digest('hex') });
    },
    async finish(manifest) {
      const line = Buffer.from(`${JSON.stringify({ ...manifest, tables })}\n`);
      append(line);
      append(Buffer.from(`${sha256(line)} ${String(line.length).padStart(12, '0')}\n`));
      await flush();
      await handle.sync();
    },
  };
}

export interface Checkpoint {
  manifest: Manifest;
  /** One table's rows. Throws if they are not as they were written. */
  read(section: Section): Promise<Buffer>;
  close(): Promise<void>;
}

/** The file stays open, so a run can still restore after its folder was cleaned out. */
export async function openCheckpoint(file: string): Promise<Checkpoint> {
  const handle = await open(file, 'r');
  try {
    return {
      manifest: await readManifest(handle),
      async read({ name, offset, bytes, sha256: expected }) {
        const data = await readAt(handle, offset, bytes);
        if (sha256(data) !== expected) throw damaged(`the rows of ${name} fail their checksum`);
        return data;
      },
      close: () => handle.close(),
    };
  } catch (error) {
    await handle.close();
    throw error;
  }
}

async function readManifest(handle: FileHandle): Promise<Manifest> {
  const heading = HEADING.exec((await readAt(handle, 0, HEADING_BYTES)).toString('latin1'));
  if (!heading) throw damaged('it does not start as a checkpoint does');
  if (Number(heading[1]) > VERSION) {
    throw new Refusal(`its format is version ${heading[1]}. Upgrade Showrunner`);
  }

  const end = (await handle.stat()).size - TRAILER_BYTES;
  const trailer = end > 0 && TRAILER.exec((await readAt(handle, end, TRAILER_BYTES)).toString());
  if (!trailer || Number(trailer[2]) > end) throw damaged('its end is missing');
  const line = await readAt(handle, end - Number(trailer[2]), Number(trailer[2]));
  if (sha256(line) !== trailer[1]) throw damaged('its list of tables fails its checksum');
  const manifest = manifestSchema.safeParse(JSON.parse(line.toString()));
  if (!manifest.success) throw damaged('its list of tables is incomplete');
  return manifest.data;
}

/** Shorter than `length` only where the file ends. */
async function readAt(handle: FileHandle, position: number, length: number): Promise<Buffer> {
  const data = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const { bytesRead } = await handle.read(data, filled, length - filled, position + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return data.subarray(0, filled);
}

function sha256(data: Buffer): string {
  return createHash('sha256').update(data).digest('hex');
}

function damaged(how: string): Refusal {
  return new Refusal(`the file is damaged: ${how}`);
}
