import { causeNow, endTurn, watchCauses } from './causes.js';
import { nextTask, observeCalls } from './intercept.js';
import { closestTo, elementsIn, focusedIn, isElement, isOverlay, lineOf } from './tree.js';

/**
 * How a page has answered a step. A change that is `lasting` still shows; its `words` have changed
 * too if it is one of text. A `fleeting` one has come and gone, so another run may miss it.
 */
export type Reaction = 'none' | 'fleeting' | 'lasting' | 'words';

/** What any press does to a control, even one that is dead: rings, ripples and the like. */
const FEEDBACK =
  /focus|hover|ripple|wave|\bink\b|touched|tooltip|mouse|keyboard|pointer|whatin|describedby|tabindex/i;
/** These come with the pointer or the focus, wherever those go. */
const IN_PASSING = /^(focus\w*|blur|(mouse|pointer)(over|out|enter|leave|move))$/;
const UNSEEN = 'head, script, style, link, template, [role=tooltip], .tooltip';
const CONTROL = 'a, button, summary, label, [role]:not([role=main], [role=dialog], [role=region])';
const FIELD = 'input:not([type=hidden]), textarea, select';
const OBSERVED = {
  subtree: true,
  childList: true,
  attributeOldValue: true,
  characterDataOldValue: true,
};
const MOST_CHANGES = 2000;

/** What has happened since a step's first input. */
interface Account {
  /** The number of the step that has asked for it. */
  owner?: number;
  pressed: Element;
  focused?: Element;
  /** What each field held, but for those that the step itself has edited. */
  values: Map<Element, string>;
  /** For each node, the first value of each attribute that changed; under '', of its text. */
  originals: Map<Node, Map<string, string | null>>;
  added: Set<Node>;
  removed: Set<Node>;
  hasFlickered?: boolean;
  /** The element that the address pointed at. */
  anchor: Element | null;
  /** It has done what leaves no mark in the DOM: opened a popover, copied, played or scrolled. */
  hasActed?: boolean;
}

let account: Account | undefined;
/** The nodes that change with no step to cause it: clocks, tickers, carousels. */
const restless = new WeakSet<Node>();
let observer: MutationObserver;

const valueOf = (field: Element): string =>
  `${(field as HTMLInputElement).value} ${(field as HTMLInputElement).checked}`;
const hasWords = (node: Node): boolean => Boolean(node.textContent?.trim());
const holderOf = (node: Node): Element | undefined =>
  isElement(node) ? node : (node.parentElement ?? (node as ShadowRoot).host);
const markupOf = (nodes: NodeList): string =>
  Array.from(nodes, (node) => (isElement(node) ? node.outerHTML : node.textContent)).join('');

/** Whether an attribute's two values differ in more than feedback. */
function differs(name: string, before: string | null, after: string | null): boolean {
  if (before === after || FEEDBACK.test(name)) return false;
  const isList = name === 'class' || name === 'style' || name.endsWith('state');
  if (!isList) return true;
  const [old = [], now = []] = [before, after].map((value) =>
    (value ?? '')
      .split(name === 'style' ? ';' : ' ')
      .map((part) => part.trim())
      .filter((part) => part && !FEEDBACK.test(part) && !part.startsWith('--')),
  );
  return old.length !== now.length || old.some((part) => !now.includes(part));
}

function isDecoration(node: Node, isInPressed: boolean): boolean {
  if (!isElement(node)) return node.nodeType !== Node.TEXT_NODE || !hasWords(node);
  if (isOverlay(node) || node.matches(UNSEEN)) return true;
  if (hasWords(node)) return false;
  const isPicture = node.matches('svg, img, i') || node.querySelector('svg, img') !== null;
  return FEEDBACK.test(node.getAttribute('class') ?? '') || (isInPressed && !isPicture);
}

function enter(record: MutationRecord, open: Account): void {
  const { target, type, oldValue, addedNodes, removedNodes } = record;
  const holder = holderOf(target);
  if (!holder || isOverlay(holder) || closestTo(holder, UNSEEN)) return;
  const isInPressed = open.pressed.contains(holder) && open.pressed.matches(CONTROL);
  if (type === 'childList') {
    // A part that is drawn again as it was has not changed.
    if (
      addedNodes.length === removedNodes.length &&
      markupOf(addedNodes) === markupOf(removedNodes)
    )
      return;
    for (const node of addedNodes) if (!isDecoration(node, isInPressed)) open.added.add(node);
    for (const node of removedNodes) {
      if (open.added.delete(node)) open.hasFlickered = true;
      else if (!isDecoration(node, isInPressed)) open.removed.add(node);
    }
    return;
  }
  const name = record.attributeName ?? '';
  const originals = open.originals.get(target) ?? new Map<string, string | null>();
  open.originals.set(target, originals);
  if (!originals.has(name)) originals.set(name, oldValue);
  // A control that is styled for as long as it is pressed has not done anything.
  else if (!name || !(isInPressed || holder.contains(open.pressed)))
    open.hasFlickered ||= differs(name, originals.get(name)!, oldValue);
}

function note(records: MutationRecord[]): void {
  if (records.length === 0) return;
  const cause = causeNow();
  if (cause === 'itself') return records.forEach(({ target }) => restless.add(target));
  const { event } = window;
  if (!account || IN_PASSING.test(event?.type ?? '')) return;
  // A field tells of its change when it loses the focus to whatever is pressed next.
  if (event?.type === 'change' && event.target === account.focused && !isEdited(account)) return;
  for (const record of records.slice(0, MOST_CHANGES)) {
    if (cause === 'step' || !restless.has(record.target)) enter(record, account);
  }
}

function isEdited({ focused, pressed }: Account): boolean {
  return (
    focused === pressed || !focused?.matches('textarea, input:not([type=checkbox], [type=radio])')
  );
}

function open(event: Event): void {
  observer.takeRecords();
  const target = holderOf(event.composedPath()[0] as Node) ?? document.documentElement;
  const values = new Map<Element, string>();
  for (const element of elementsIn(document)) {
    if (element.shadowRoot) observer.observe(element.shadowRoot, OBSERVED);
    if (element.matches(FIELD)) values.set(element, valueOf(element));
  }
  account = {
    pressed: closestTo(target, `${CONTROL}, ${FIELD}`) ?? target,
    focused: focusedIn(document),
    anchor: document.querySelector(':target'),
    values,
    originals: new Map(),
    added: new Set(),
    removed: new Set(),
  };
}

function shows(node: Node): boolean {
  return node.isConnected && (holderOf(node)?.checkVisibility() ?? false);
}

function hasMovedFocus({ focused, pressed }: Account): boolean {
  const now = focusedIn(document);
  if (!now || now === focused || lineOf(pressed).includes(now)) return false;
  return now.matches(FIELD) && (pressed as HTMLLabelElement).control !== now;
}

function reactionIn(open: Account): Reaction {
  const nodes = [...[...open.added].filter(shows), ...open.removed];
  const anchor = document.querySelector(':target') ?? open.anchor;
  let isLasting =
    open.hasActed || nodes.length > 0 || anchor !== open.anchor || hasMovedFocus(open);
  if (nodes.some(hasWords)) return 'words';
  for (const [node, originals] of open.originals) {
    // An element that is hidden now may have been hidden by the change.
    if (!shows(node) && !(node.parentNode && shows(node.parentNode))) continue;
    for (const [name, value] of originals) {
      if (!name && value !== node.nodeValue) return 'words';
      isLasting ||= name !== '' && differs(name, value, (node as Element).getAttribute(name));
    }
  }
  isLasting ||= [...open.values].some(([field, value]) => valueOf(field) !== value);
  return isLasting ? 'lasting' : open.hasFlickered || open.added.size > 0 ? 'fleeting' : 'none';
}

/** How the page has answered the step of this number. The next input then starts another's account. */
export async function reaction(step: number): Promise<Reaction> {
  await nextTask();
  endTurn();
  if (!account || (account.owner ??= step) !== step) return 'none';
  return reactionIn(account);
}

function watchActs(): void {
  const noteAct = (): void => {
    // A field may be scrolled into view, or not, by wherever the page stood.
    if (account && causeNow() === 'step' && !account.pressed.matches(FIELD))
      account.hasActed = true;
  };
  observeCalls(globalThis.Clipboard?.prototype, ['writeText', 'write'], noteAct);
  observeCalls(HTMLMediaElement.prototype, ['play', 'pause'], noteAct);
  observeCalls(Element.prototype, ['scrollIntoView', 'scrollTo', 'scrollBy'], noteAct);
  observeCalls(window, ['scrollTo', 'scrollBy'], noteAct);
  const onToggle = ({ target }: Event): void => {
    const isOwn = causeNow() !== 'itself' && !isOverlay(target as Node);
    if (account && isOwn && !(target as Element).matches(`${UNSEEN}, [popover=hint]`))
      account.hasActed = true;
  };
  addEventListener('beforetoggle', onToggle, true);
}

/** Tells what a step does to the page from what the page does by itself. */
export function watchReactions(): void {
  observer = new MutationObserver(note);
  observer.observe(document, OBSERVED);
  watchCauses({ onTurn: open, onSwitch: () => note(observer.takeRecords()) });
  watchActs();
  addEventListener(
    'input',
    (event) => account?.values.delete(event.composedPath()[0] as Element),
    true,
  );
}
