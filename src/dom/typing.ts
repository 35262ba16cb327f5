import type { Target } from '../demo/target.js';
import { isEditor } from './aria.js';
import { contentOf, hasArrived, type Content } from './arrival.js';
import { PICKED_INPUTS, caretToEnd, fieldOf } from './fields.js';
import { findToActOn } from './find.js';
import { focusedIn, isTag, styleOf } from './tree.js';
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
}

export interface Entry {
  target: Target;
  append: boolean;
  secret: boolean;
}

/** Fields that a secret went into. A mask may respell it, so snapshots leave their values out. */
export const secretFields = new WeakSet<Element>();

let focusedBefore: Element | undefined;
let entry: (Entry & { field: HTMLElement; before: Content; typing: boolean }) | undefined;

export function fieldFacts(element: Element): FieldFacts | undefined {
  const field = fieldOf(element);
  if (!field) return undefined;
  focusedBefore = focusedIn(field.ownerDocument);
  const type = isTag(field, 'input') ? field.type : '';
  return {
    surface: idOf(isVisible(field) ? field : element),
    readOnly: field.matches('[readonly], [aria-readonly=true]'),
    password: type === 'password',
    example: PICKED_INPUTS[type],
  };
}

/** The field that is being typed in, or the one that the page has put in its place. */
function currentField(): HTMLElement | undefined {
  if (!entry || entry.field.isConnected) return entry?.field;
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

/** Focuses the field and selects what typing replaces. In an editor, real keys must do that. */
export function startEntry(
  element: Element,
  options: Entry,
): { field: ElementId; editor: boolean; rtl: boolean; empty: boolean } {
  // A click on a search box may open the real one, in a dialog.
  const focused = focusedIn(element.ownerDocument);
  const opened = focused && focused !== focusedBefore && fieldOf(focused) === focused;
  const field = fieldOf(opened ? focused : element);
  if (!field) throw new Gone();
  entry = { ...options, field, before: contentOf(field), typing: true };
  if (options.secret) secretFields.add(field);
  replacements.observe(field.ownerDocument, { subtree: true, childList: true });
  field.focus({ preventScroll: true });
  const editor = isEditor(field);
  if (!editor && options.append) caretToEnd(field);
  else if (!editor) (field as HTMLInputElement).select();
  return {
    field: idOf(field),
    editor,
    rtl: styleOf(field).direction === 'rtl',
    empty: entry.before.value === '',
  };
}

/** Stops keeping the focus in the field. */
export function endEntry(): void {
  replacements.disconnect();
  if (entry) entry.typing = false;
}

/** Ends the typing, and says what the field holds if that is not `text`. A field that has gone took it. */
export function checkEntry(text: string): { holds: string; hidden: boolean } | undefined {
  endEntry();
  const field = currentField();
  if (!entry || !field) return undefined;
  const after = contentOf(field);
  // Editors turn "1. " into a list, and so lose the number.
  const typed = isEditor(field) ? text.replace(/^\d+\. /gm, '') : text;
  if (hasArrived(typed, entry.before, after, entry.append)) return undefined;
  return { holds: after.value, hidden: entry.secret || field.matches('[type=password]') };
}
