import { partsOf } from '../../demo/step-targets.js';
import type { Target } from '../../demo/target.js';
import { findTargets, isSelector } from '../find.js';
import { contains } from '../text.js';
import { elementsIn, styleOf } from '../tree.js';
import { Restyler } from '../restyle.js';
import { watchChanges } from './watch.js';

/** The elements to blur for a target: more than a step would choose from, since a miss is a leak. */
function matchesOf(target: Target, root: Document): Element[] {
  const found = [false, true].flatMap((hidden) =>
    findTargets(target, { root, hidden, everyText: true }),
  );
  if (typeof target === 'string' || target.text === undefined || target.within) return found;
  const { text } = target;
  const fields = elementsIn(root).filter((it) => it.matches('input, textarea, select'));
  return [...found, ...fields.filter((it) => contains((it as HTMLInputElement).value, text))];
}

/** A filter does nothing to an element without a box, so its children or its parent take it. */
function boxesOf(element: Element): Element[] {
  if (styleOf(element).display !== 'contents' && !element.matches('option')) return [element];
  const hasText = [...element.childNodes].some((node) => node.nodeValue?.trim());
  if (!hasText) return [...element.children].flatMap(boxesOf);
  return [element.closest('select') ?? element.parentElement ?? element];
}

/** Large type needs a wider blur to become unreadable. */
function blurFor(element: Element): string {
  const parts = [element, ...elementsIn(element).slice(0, 200)];
  const sizes = parts.map((part) => parseFloat(styleOf(part).fontSize) || 0);
  return `blur(${Math.max(8, ...sizes.map((size) => size / 2))}px)`;
}

/**
 * Keeps every match of some targets unreadable. It answers changes before the next paint and uses
 * no timer, so it holds while a recording has stopped the page's clock.
 */
export class Blur {
  private readonly styles = new Restyler();
  private readonly targets: Target[] = [];

  constructor(private readonly root: Document = document) {}

  add(target: Target): void {
    const framed = typeof target !== 'string' && target.frame !== undefined;
    if (framed && this.root.defaultView === top) return;
    if (this.targets.push(withinFrame(target)) === 1) watchChanges(this.root, () => this.sweep());
    this.sweep();
  }

  private sweep(): void {
    const blurred = new Set(
      this.targets.flatMap((target) => matchesOf(target, this.root)).flatMap(boxesOf),
    );
    for (const element of blurred) {
      const filter = blurFor(element);
      this.styles.set(element, { filter });
      // Only an important inline style beats an important rule of the app.
      const overruled = !/^(blur\(|$)/.test(styleOf(element).filter);
      if (overruled) (element as HTMLElement).style.setProperty('filter', filter, 'important');
    }
    this.styles.keepOnly(blurred);
  }
}

/** A text, and the words in it that could stand alone: a number, a key, an email address. */
function phrasesOf(text: string): string[] {
  const words = text.match(/[\p{L}\d](?:\S*[\p{L}\d])?/gu) ?? [];
  if (words.length === 0) return [];
  return [text.trim(), ...words.filter((word) => word.length > 3 && /[\d@_]/.test(word))];
}

function textsIn(element: Element): string[] {
  return [element, ...elementsIn(element)].flatMap((part) => {
    const inner = (part as HTMLIFrameElement).contentDocument?.body;
    if (inner) return textsIn(inner);
    if (part.matches('option')) return (part as HTMLOptionElement).label;
    if (part.matches('input, textarea')) return (part as HTMLInputElement).value;
    if (part.matches('script, style')) return [];
    return Array.from(part.childNodes, (node) => node.nodeValue ?? '');
  });
}

/** What blurring these targets makes unreadable in a document. */
export function blurredTexts(targets: Target[], root: Document): string[] {
  const named = targets.flatMap((it) => (typeof it === 'string' ? [] : (it.text ?? [])));
  const elements = targets.flatMap((it) => matchesOf(withinFrame(it), root)).flatMap(boxesOf);
  return [...new Set([...named, ...elements.flatMap(textsIn)].flatMap(phrasesOf))];
}

/** Why a target could never be blurred, which must not pass for there being no match yet. */
export function unblurrable(target: Target): string | undefined {
  const selectors = partsOf(target).flatMap((part) =>
    typeof part === 'string' ? [] : (part.css ?? []),
  );
  const broken = selectors.find((css) => !isSelector(css));
  return (
    broken &&
    `${JSON.stringify(broken)} is not a CSS selector, so nothing would be blurred. Correct it.`
  );
}

/** A target as it applies inside one frame: each frame looks after its own content. */
function withinFrame(target: Target): Target {
  if (typeof target === 'string') return target;
  const { frame, within, ...rest } = target;
  return within === undefined ? rest : { ...rest, within: withinFrame(within) };
}
