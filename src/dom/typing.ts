import type { Target } from '../demo/target.js';
import { isControl, isEditor } from './aria.js';
import { contentOf, hasArrived, type Content } from './arrival.js';
import { codeEditorOf, codeInputOf } from './code.js';
import { PICKED_INPUTS, caretToEnd, fieldOf } from './fields.js';
import { findToActOn } from './find.js';
import { textOf } from './text.js';
import { elementsIn, focusedIn, isTag, lineOf, styleOf } from './tree.js';
import { isVisible } from './visible.js';
import { Gone, type ElementId } from './protocol.js';
import { idOf } from './registry.js';

export interface FieldFacts {
  /** What to point at: the field, unless only its label or wrapper shows. */
  surface: ElementId;
  readOnly: boolean;
  password: boolean;
  /** For an input with a picker or slider: a value that it takes. */
  example?: string;
  /** It is a grid's cell, whose field comes with a double click. */
  isCell?: boolean;
}

export interface Entry {
  /** Without one, the text goes in at the caret. */
  target?: Target;
  append: boolean;
  secret: boolean;
}

/** Fields that a secret went into. A mask may respell it, so snapshots leave their values out. */
export const secretFields = new WeakSet<Element>();

let focusedBefore: Element | undefined;
let entry: (Entry & { field: HTMLElement; before: Content; typing: boolean }) | undefined;

export function fieldFacts(element: Element): FieldFacts | undefined {
  const field = fieldOf(element);
  focusedBefore = focusedIn(element.ownerDocument);
  if (!field) {
    const isCell = element.closest('[role=gridcell]') && !lineOf(element).some(isControl);
    return isCell
      ? { surface: idOf(element), readOnly: false, password: false, isCell: true }
      : undefined;
  }
  const type = isTag(field, 'input') ? field.type : '';
  return {
    surface: idOf(isVisible(field) ? field : element),
    readOnly: codeEditorOf(field)?.readOnly ?? field.matches('[readonly], [aria-readonly=true]'),
    password: type === 'password',
    example: PICKED_INPUTS[type],
  };
}

/** The field that is being typed in, or the one that the page has put in its place. */
function currentField(): HTMLElement | undefined {
  if (!entry || entry.field.isConnected) return entry?.field;
  if (entry.target === undefined) return undefined;
  const [match, another] = findToActOn(entry.target, { root: entry.field.ownerDocument });
  const field = match && !another ? fieldOf(match) : undefined;
  if (field && entry.secret) secretFields.add(field);
  return field && (entry.field = field);
}

/** A page that renders on each key may drop the focus, and the keys that follow with it. */
function keepFocus(): void {
  if (!entry?.typing) return;
  const page = entry.field.ownerDocument;
  // In an editor's iframe, the body itself is the field.
  const field = focusedIn(page) || page.body?.isContentEditable ? undefined : currentField();
  if (!field) return;
  field.focus({ preventScroll: true });
  caretToEnd(field);
}

const replacements = new MutationObserver(keepFocus);

export function watchTyping(view: Window): void {
  view.addEventListener('keydown', keepFocus, true);
}

/** A click on a search box may open the real one in a dialog, and one on a number swap it for another input. */
export function openedField(page: Document): Element | undefined {
  const focused = focusedIn(page);
  return focused && focused !== focusedBefore && fieldOf(focused) === focused ? focused : undefined;
}

/** Focuses the field and selects what typing replaces. In an editor, real keys must do that. */
export function startEntry(
  element: Element,
  options: Entry,
): { field: ElementId; is: 'field' | 'editor' | 'code'; rtl: boolean; empty: boolean } {
  const field = fieldOf(openedField(element.ownerDocument) ?? element);
  if (!field) throw new Gone();
  const code = codeEditorOf(field);
  entry = { ...options, field, before: contentOf(field), typing: !code };
  if (options.secret) secretFields.add(field);
  replacements.observe(field.ownerDocument, { subtree: true, childList: true });
  (code ? codeInputOf(field) : field)?.focus({ preventScroll: true });
  const is = code ? 'code' : isEditor(field) ? 'editor' : 'field';
  const replaces = !options.append && options.target !== undefined;
  if (options.append) code?.toEnd();
  if (replaces) code?.selectAll();
  if (is === 'field' && options.append) caretToEnd(field);
  if (is === 'field' && replaces) (field as HTMLInputElement).select();
  return {
    field: idOf(field),
    is,
    rtl: styleOf(field).direction === 'rtl',
    empty: entry.before.value === '',
  };
}

/** Writes into the code editor that the entry is in. */
export async function insertCode(text: string): Promise<void> {
  const field = currentField();
  await (field && codeEditorOf(field))?.insert(text);
}

/** Stops keeping the focus in the field. */
export function endEntry(): void {
  replacements.disconnect();
  if (entry) entry.typing = false;
}

/** In a block editor, Enter starts a new editable block: the text of those from `first` to the focus. */
function blocksFrom(first: Element): string | undefined {
  const blocks = elementsIn(first.ownerDocument).filter(isEditor);
  const [from, to] = [first, focusedIn(first.ownerDocument)].map((it) =>
    blocks.indexOf(it as Element),
  ) as [number, number];
  return to > from
    ? blocks
        .slice(from, to + 1)
        .map((block) => textOf(block))
        .join(' ')
    : undefined;
}

/** Ends the typing, and says what the field holds if that is not `text`. A field that has gone took it. */
export function checkEntry(text: string): { holds: string; hidden: boolean } | undefined {
  endEntry();
  const field = currentField();
  if (!entry || !field) return undefined;
  const { before, append, secret } = entry;
  const atCaret = entry.target === undefined && !append;
  const code = codeEditorOf(field);
  if (code) {
    // A reading would move the caret, and a glance breaks long lines and may miss the first ones.
    const holds = (atCaret || !code.read ? code.glance() : code.read()).replace(/\r\n/g, '\n');
    const bare = (words: string): string => words.replace(/\s/g, '');
    const isThere = atCaret
      ? bare(holds).includes(bare(text).slice(-20))
      : append
        ? holds.endsWith(text)
        : holds === text;
    return isThere ? undefined : { holds, hidden: secret };
  }
  const after = contentOf(field);
  if (text.includes('\n') && isEditor(field)) after.value = blocksFrom(field) ?? after.value;
  // Editors turn "1. " into a list, and so lose the number.
  const typed = isEditor(field) ? text.replace(/^\d+\. /gm, '') : text;
  const isSame = after.value === before.value && after.around === before.around;
  const arrived = atCaret
    ? (!isSame || after.value === text) && hasArrived(typed, { ...before, value: '' }, after, false)
    : hasArrived(typed, before, after, append);
  if (arrived) return undefined;
  return { holds: after.value, hidden: secret || field.matches('[type=password]') };
}

/** What has the focus, and whether it is something that holds text. */
export function focusOf(page: Document): { id: ElementId; isField: boolean } | undefined {
  const focused = focusedIn(page) ?? (page.body?.isContentEditable ? page.body : undefined);
  return focused && { id: idOf(focused), isField: fieldOf(focused)?.contains(focused) === true };
}

let heard: (() => boolean) | undefined;

/** Starts to look for a sign that the page takes keys that go to no field. */
export function watchKeys(page: Document): void {
  const keys: Event[] = [];
  const listening = new AbortController();
  // What a canvas makes of them cannot be seen.
  let changed = page.querySelector('canvas') !== null;
  const changes = new MutationObserver(() => (changed = true));
  changes.observe(page, { subtree: true, childList: true, attributes: true, characterData: true });
  for (const type of ['keydown', 'keypress', 'input']) {
    page.addEventListener(type, (key) => keys.push(key), {
      capture: true,
      signal: listening.signal,
    });
  }
  heard = () => {
    changes.disconnect();
    listening.abort();
    return changed || keys.some((key) => key.defaultPrevented || key.type === 'input');
  };
}

/** A page that has loaded since has answered too. */
export const keysWereHeard = (): boolean => heard?.() ?? true;
