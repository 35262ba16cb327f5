/**
 * Styles elements of the app without touching its DOM, through animations that have finished and
 * hold their last frame. A re-render cannot strip them, no observer hears of them, they start no
 * transition, and they need no clock.
 */
export class Restyler {
  private readonly held = new Map<Element, Animation>();

  set(element: Element, style: Keyframe): void {
    const frames = [style, style];
    const held = this.held.get(element);
    if (held && held.playState !== 'idle')
      return (held.effect as KeyframeEffect).setKeyframes(frames);
    const animation = element.animate(frames, { fill: 'both' });
    animation.persist();
    this.held.set(element, animation);
  }

  /** Lets go of all other elements. */
  keepOnly(elements: Iterable<Element> = []): void {
    const kept = new Set(elements);
    for (const [element, animation] of this.held) {
      if (kept.has(element)) continue;
      animation.cancel();
      this.held.delete(element);
    }
  }
}
