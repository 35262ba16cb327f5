import { appendFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Shot, Take, TakeEvent } from '../take.js';

type Stored = Exclude<TakeEvent, Shot> | (Omit<Shot, 'png'> & { bytes: number; position: number });

/** Keeps a live take on disk, because real time cannot wait for the composer or share with it. */
export class TakeFile {
  private readonly events: Stored[] = [];
  private size = 0;

  constructor(private readonly file: string) {}

  add(event: TakeEvent): void {
    if (event.kind !== 'shot') return void this.events.push(event);
    const { png, ...shot } = event;
    appendFileSync(this.file, png);
    this.events.push({ ...shot, bytes: png.length, position: this.size });
    this.size += png.length;
  }

  async replay(take: Take): Promise<void> {
    const file = await open(this.file, 'a+');
    try {
      // A shot bears the time at which its capture began, so cues can have overtaken it.
      for (const event of this.events.sort((a, b) => a.at - b.at)) {
        await take.reach(event.at);
        if (event.kind !== 'shot') take.add(event);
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
