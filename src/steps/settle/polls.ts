/** Requests that start this close together are one batch, not a repeat. */
const BATCH_MS = 40;
/** A request that starts this soon after something is taken to follow from it. */
const FOLLOWS_MS = 100;
/** A request that stayed open this long may have been held open on purpose. */
const HELD_MS = 2000;
const MOST_KEPT = 2000;

export interface Sighting {
  started: number;
  ended?: number;
  /** How many times in a row the page has made this request with no action in between. */
  repeats: number;
  /** It comes back by itself. */
  polled: boolean;
  /** The server holds it open until it has news. */
  held: boolean;
}

/** Cache busters and cursors differ from poll to poll; the rest does not. */
export function keyOf(method: string, url: string, body: string | null): string {
  const [path, query = ''] = url.split('?', 2);
  const varying = `${query} ${body?.slice(0, 2000) ?? ''}`.replace(/[\w.-]*\d[\w.-]*/g, '0');
  return `${method} ${path} ${varying}`;
}

/** Tells the requests that a page makes by itself from those that a step caused, by their rhythm. */
export class Polls {
  private readonly seen = new Map<string, Sighting>();
  private inputAt = 0;
  private actedAt = 0;
  /** When something last happened that may rightly ask again for what is also polled. */
  private causedAt = 0;

  /** Input is about to be sent. */
  acting(now: number): void {
    this.inputAt = now;
  }

  acted(now: number): void {
    this.actedAt = this.causedAt = now;
  }

  /** A request that changes data has ended, so the page may now fetch the result. */
  wrote(now: number): void {
    this.causedAt = now;
  }

  /** A new document needs its first answer from each poll, but never from a long poll. */
  navigated(now: number): void {
    this.acted(now);
    for (const [key, sighting] of this.seen) {
      const open = sighting.ended === undefined || now - sighting.ended < BATCH_MS;
      if (sighting.held || (open && now - sighting.started >= HELD_MS)) sighting.held = true;
      else this.seen.delete(key);
    }
  }

  /** Notes a request, and says whether it is worth waiting for. */
  see(key: string, now: number): { sighting: Sighting; awaited: boolean } {
    const last = this.seen.get(key);
    const sighting: Sighting = { started: now, repeats: 0, polled: false, held: false };
    let again = false;
    if (last) {
      const unprompted =
        (last.ended ?? last.started) > this.actedAt && now - last.started > BATCH_MS;
      const afterWrite = this.causedAt > Math.max(this.actedAt, last.started);
      again = unprompted && !afterWrite;
      const atOnce = last.ended !== undefined && now - last.ended < BATCH_MS;
      sighting.repeats = again ? last.repeats + 1 : 0;
      // An action may be what makes the server answer a long poll, which is then renewed at once.
      const renewed = again || (atOnce && (last.ended ?? 0) > this.inputAt);
      sighting.held = last.held || (renewed && (last.ended ?? now) - last.started >= HELD_MS);
      sighting.polled = last.polled || sighting.repeats >= 2 || (again && atOnce);
    }
    this.seen.delete(key);
    this.seen.set(key, sighting);
    if (this.seen.size > MOST_KEPT) this.seen.delete(this.seen.keys().next().value ?? key);
    const prompted = !again && now - this.causedAt < FOLLOWS_MS;
    return { sighting, awaited: !sighting.held && (!sighting.polled || prompted) };
  }
}
