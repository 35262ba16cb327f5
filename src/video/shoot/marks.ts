import type { ElementHandle, Page } from 'playwright';
import { locatorOf } from '../../browser/frames.js';
import type { Subject } from '../../steps/engine/audience.js';
import type { Box, Cue, Mark } from '../../overlay/cues.js';

interface Followed {
  subject: Subject;
  element?: ElementHandle;
  box: Box | null;
}

/** Keeps track of the elements that the ring and the zoom are on. */
export class Marks {
  private readonly followed = new Map<Mark, Followed>();

  /** The cue that puts a mark on its subject, or clears it. */
  async set(mark: Mark, subject: Subject | null): Promise<Cue> {
    release(this.followed.get(mark)?.element);
    this.followed.delete(mark);
    if (!subject) return { kind: mark, box: null };
    const followed: Followed = { subject, box: null };
    followed.box = await measure(followed);
    this.followed.set(mark, followed);
    return { kind: mark, box: followed.box, scale: subject.scale };
  }

  /** A cue for each mark whose element has moved, gone or come back. */
  async moves(page: Page): Promise<Cue[]> {
    const cues: Cue[] = [];
    for (const [mark, followed] of this.followed) {
      const box =
        locatorOf(followed.subject.found).page() === page ? await measure(followed) : null;
      if (JSON.stringify(box) !== JSON.stringify(followed.box))
        cues.push({ kind: 'moved', mark, box });
      followed.box = box;
    }
    return cues;
  }
}

function release(element: ElementHandle | undefined): void {
  element?.dispose().catch(() => {});
}

async function measure(followed: Followed): Promise<Box | null> {
  const boxOfElement = async (): Promise<Box | null> =>
    (await followed.element?.boundingBox().catch(() => null)) ?? null;
  const box = await boxOfElement();
  if (box) return box;
  // The app may have replaced the element with one like it.
  release(followed.element);
  const [first, ...others] = await locatorOf(followed.subject.found)
    .elementHandles()
    .catch(() => []);
  others.forEach(release);
  followed.element = first;
  return boxOfElement();
}
