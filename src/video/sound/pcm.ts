import { open } from 'node:fs/promises';

/** All sound is worked on as raw 16-bit samples at this rate, whose length shows in their size. */
export const RATE = 48_000;

/** How ffmpeg is told to read or write such samples. */
export const MONO = ['-f', 's16le', '-ar', String(RATE), '-ac', '1'];
export const STEREO = ['-f', 's16le', '-ar', String(RATE), '-ac', '2'];

export const msOfMono = (bytes: number): number => (bytes / 2 / RATE) * 1000;
const bytesAt = (ms: number): number => 2 * Math.round((ms * RATE) / 1000);

/** A mono sound at a time of the video. */
export interface Placed {
  at: number;
  samples(): Uint8Array | Promise<Uint8Array>;
}

/** Writes a mono track that is silent but for `sounds`. Each cuts off the one before. */
export async function writeTrack(
  file: string,
  sounds: Placed[],
  durationMs: number,
): Promise<void> {
  const track = await open(file, 'w');
  try {
    for (const sound of sounds) {
      const samples = await sound.samples();
      await track.write(samples, 0, samples.length, bytesAt(Math.max(0, sound.at)));
    }
    await track.truncate(bytesAt(durationMs));
  } finally {
    await track.close();
  }
}
