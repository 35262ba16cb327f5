import { appendFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Composable, Drop, Shot, Take } from '../take.js';

type Stored = Drop | (Omit<Shot, 'png'> & { bytes: number; position: number });

/** Keeps a take's pictures on disk until it is over: a film is planned first, and real time cannot wait. */
export class TakeFile {
  private readonly pictures: Stored[] = [];
  private size = 0;

  constructor(private readonly file: string) {}

  add(picture: Shot | Drop): void {
    if (picture.kind === 'drop') return void this.pictures.push(picture);
    const { png, ...shot } = picture;
    appendFileSync(this.file, png);
    this.pictures.push({ ...shot, bytes: png.length, position: this.size });
    this.size += png.length;
  }

  /** Plays the pictures, each at its time in `times`, among the other events. */
  async replay(take: Take<Composable>, times: number[], others: Composable[]): Promise<void> {
    const file = await open(this.file, 'a+');
    const pictures = this.pictures.map((picture, index) => ({ ...picture, at: times[index]! }));
    try {
      for (const event of [...pictures, ...others].sort((a, b) => a.at - b.at)) {
        await take.reach(event.at);
        if (!('bytes' in event)) take.add(event);
        else {
          const png = Buffer.alloc(event.bytes);
          await file.read(png, 0, event.bytes, event.position);
          take.add({ ...event, png });
        }
      }
    } finally {
      await file.close();
    }
  }
}
