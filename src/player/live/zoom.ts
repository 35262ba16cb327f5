import { toScreen, WIDE, type Camera } from '../../overlay/geometry.js';
import { realNow } from '../../dom/clock.js';
import { Restyler } from '../../dom/restyle.js';

const RESCAN_MS = 120;

interface Detached {
  /** A transformed root takes the viewport's place for these, so they would scroll away. */
  fixed: Element[];
  /** Modal dialogs and popovers, which no ancestor's transform reaches. */
  topLayer: Element[];
}

function findDetached(parent: ParentNode, found: Detached, insideFixed = false): Detached {
  for (const child of parent.children) {
    const { display, position } = getComputedStyle(child);
    if (display === 'none') continue;
    const onTop = child.matches(':is(:modal, :popover-open)');
    if (onTop) found.topLayer.push(child);
    else if (position === 'fixed' && !insideFixed) found.fixed.push(child);
    const inside = insideFixed || onTop || position === 'fixed';
    findDetached(child, found, inside);
    if (child.shadowRoot) findDetached(child.shadowRoot, found, inside);
  }
  return found;
}

/** Zooms a live page with a transform, so that the browser draws it sharp at any scale. */
export class PageZoom {
  /** What the page shows now, and so what its elements measure. */
  camera: Camera = WIDE;
  private readonly styles = new Restyler();
  private detached: Detached = { fixed: [], topLayer: [] };
  private scannedAt = -Infinity;
  private applied = '';
  private noScrollbars: { owner: Element; style: Keyframe } | undefined;

  show(camera: Camera = WIDE): void {
    const { documentElement: root, body } = document;
    if (camera.scale === 1 || !body) {
      this.styles.keepOnly();
      [this.camera, this.noScrollbars, this.applied] = [WIDE, undefined, ''];
      return;
    }
    const state = [camera.x, camera.y, camera.scale, scrollX, scrollY].join();
    const rescan = realNow() - this.scannedAt > RESCAN_MS;
    if (state === this.applied && !rescan) return;
    if (rescan) this.detached = findDetached(body, { fixed: [], topLayer: [] });
    if (rescan) this.scannedAt = realNow();
    [this.camera, this.applied] = [camera, state];

    const { owner, style } = (this.noScrollbars ??= scrollbarGuard());
    const { x, y } = toScreen({ x: -scrollX, y: -scrollY }, camera);
    this.styles.set(owner, style);
    this.styles.set(root, {
      ...(owner === root && style),
      transformOrigin: '0 0',
      transform: `translate(${x + scrollX}px, ${y + scrollY}px) scale(${camera.scale})`,
      // As tall as the viewport, so that what was placed against that keeps its size.
      height: `${innerHeight}px`,
      minHeight: '0',
    });
    const fixed = scrollX || scrollY ? this.detached.fixed : [];
    for (const element of fixed) {
      this.styles.set(element, { translate: `${scrollX}px ${scrollY}px`, composite: 'add' });
    }
    for (const element of this.detached.topLayer) this.zoomAlone(element);
    this.styles.keepOnly([root, owner, ...fixed, ...this.detached.topLayer]);
  }

  /** Measured before and after, since the element may have transforms and an origin of its own. */
  private zoomAlone(element: Element): void {
    const place = (style: Keyframe): DOMRect => {
      this.styles.set(element, { ...style, composite: 'add' });
      return element.getBoundingClientRect();
    };
    const plain = place({});
    const wanted = toScreen({ x: plain.x, y: plain.y }, this.camera);
    const scale = String(this.camera.scale);
    const scaled = place({ scale });
    place({ scale, translate: `${wanted.x - scaled.x}px ${wanted.y - scaled.y}px` });
  }
}

/** The larger page must not bring in scrollbars, which would shift the layout. */
function scrollbarGuard(): { owner: Element; style: Keyframe } {
  const { documentElement: root, body } = document;
  const scrolls = root.scrollHeight > root.clientHeight;
  return {
    // The viewport takes its overflow from the body when the root sets none.
    owner: getComputedStyle(root).overflow === 'visible' ? body : root,
    style: scrolls ? { overflowX: 'hidden' } : { overflowX: 'hidden', overflowY: 'hidden' },
  };
}
