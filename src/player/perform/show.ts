import type { Target } from '../../demo/target.js';
import type { Mark } from '../../overlay/cues.js';
import type { Actor } from './actor.js';

/** Puts the ring or the zoom on a target, or clears it. */
export async function mark(
  actor: Actor,
  kind: Mark,
  { target, timeout, scale }: { target: Target | null; timeout?: number; scale?: number },
): Promise<void> {
  if (target === null) return actor.overlay.follow(kind, null);
  await actor.bringIntoView(await actor.find({ target, timeout }));
  // Found anew, in case the scroll made the app draw it again.
  actor.overlay.follow(kind, { element: await actor.find({ target, timeout }), target, scale });
}
