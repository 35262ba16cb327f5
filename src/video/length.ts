import { open, type FileHandle } from 'node:fs/promises';

async function bytesAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** From the movie header, the first box inside `moov`. */
async function mp4Length(file: FileHandle): Promise<number | undefined> {
  for (let at = 0; ;) {
    const box = await bytesAt(file, at, 40);
    const type = box.toString('latin1', 4, 8);
    if (type === 'moov')
      return (await bytesAt(file, at + 12, 5)).toString('latin1') === 'mvhd\0'
        ? (1000 * box.readUInt32BE(32)) / box.readUInt32BE(28)
        : undefined;
    const size = box.readUInt32BE(0);
    if (size < 8) return undefined;
    at += size;
  }
}

/** Matroska's Duration element, as ffmpeg writes it: a double, in milliseconds. */
async function webmLength(file: FileHandle): Promise<number | undefined> {
  const head = await bytesAt(file, 0, 4096);
  const at = head.indexOf('448988', 0, 'hex');
  return at < 0 ? undefined : head.readDoubleBE(at + 3);
}

/** A recorded video's length in milliseconds, without ffmpeg. Undefined for a file that does not say. */
export async function lengthOfVideo(video: string): Promise<number | undefined> {
  const file = await open(video).catch(() => undefined);
  if (!file) return undefined;
  const ms = await (video.endsWith('.webm') ? webmLength : mp4Length)(file).catch(() => undefined);
  await file.close();
  return ms && ms > 0 && Number.isFinite(ms) ? ms : undefined;
}
