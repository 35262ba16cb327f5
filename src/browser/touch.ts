import type { Page } from 'playwright';
import type { Point } from '../overlay/cues.js';
import type { Input } from '../steps/engine/driver.js';
import type { Tabs } from './tabs.js';

interface Finger extends Point {
  /** What a drag in progress is made of. */
  holding?: 'touch' | 'mouse';
}

const fingers = new WeakMap<Page, Finger>();

/** Emulated touches start no native drag and drop, which a phone begins on a long press. */
function isDraggable({ x, y }: Point): boolean {
  return document.elementFromPoint(x, y)?.closest('[draggable=true]') != null;
}

/** A finger in the mouse's place: it taps and drags, and is nowhere in between. */
export function fingerOf(tabs: Tabs, page: Page, mouse: Input['mouse']): Input['mouse'] {
  const finger = fingers.get(page) ?? { x: 0, y: 0 };
  fingers.set(page, finger);
  const touch = async (type: 'touchStart' | 'touchMove' | 'touchEnd'): Promise<void> => {
    const touchPoints = type === 'touchEnd' ? [] : [{ x: finger.x, y: finger.y }];
    await (await tabs.sessionOf(page)).send('Input.dispatchTouchEvent', { type, touchPoints });
  };
  return {
    hover: (x, y) => mouse.move(x, y),
    async move(x, y) {
      Object.assign(finger, { x, y });
      if (finger.holding)
        await (finger.holding === 'touch' ? touch('touchMove') : mouse.move(x, y));
    },
    async down() {
      finger.holding = (await page.evaluate(isDraggable, finger)) ? 'mouse' : 'touch';
      if (finger.holding === 'touch') return touch('touchStart');
      await mouse.move(finger.x, finger.y);
      await mouse.down();
    },
    async up() {
      const { holding } = finger;
      finger.holding = undefined;
      if (holding) await (holding === 'touch' ? touch('touchEnd') : mouse.up());
    },
    // A double tap and a long press depend on real time, so their events come from the mouse.
    click: (x, y, how) =>
      how.button === 'left' && how.clickCount === 1
        ? page.touchscreen.tap(x, y)
        : mouse.click(x, y, how),
  };
}
