import type { Target } from '../demo/target.js';
import { Blur } from '../dom/privacy/blur.js';
import { documentsIn } from '../dom/tree.js';

const targets: Target[] = [];
const blurs = new WeakMap<Document, { blur: Blur; count: number }>();

function spread(): void {
  for (const page of documentsIn(document)) {
    const own = blurs.get(page) ?? { blur: new Blur(page), count: 0 };
    if (!blurs.has(page)) page.addEventListener('load', spread, true);
    blurs.set(page, own);
    while (own.count < targets.length) own.blur.add(targets[own.count++]!);
  }
}

/** Holds until the page is left, even if the demo is stopped: a secret must not show on a call. */
export function blurEverywhere(target: Target): void {
  targets.push(target);
  spread();
}
