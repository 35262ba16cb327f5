/** Toasts and other notices, which may be gone by the time that a step asks for them. */

import type { ElementId } from './protocol.js';
import { idOf } from './registry.js';
import { textOf } from './text.js';
import { isElement } from './tree.js';
import { isShown, isTucked } from './visible.js';

const NOTICE =
  '[role=alert], [role=status], [aria-live=polite], [aria-live=assertive], .toast, .snackbar, .notification, .flash';
/** A part of the page that is announced, such as a list of results, is no notice. */
const CONTENT = 'table, form, input, [role=row], [role=option], li + li';
const LONGEST = 300;
const MOST = 20;

/** Those that have got new content, and have yet to show it. */
const fresh = new Set<Element>();

export function noteNotices({ type, target, addedNodes }: MutationRecord): void {
  const [added] = addedNodes;
  if (type === 'attributes' || (type === 'childList' && !added) || fresh.size >= MOST) return;
  const around = (isElement(target) ? target : target.parentElement)?.closest(NOTICE);
  const inner =
    added && isElement(added) && (added.matches(NOTICE) ? added : added.querySelector(NOTICE));
  const notice = inner || around;
  if (notice) fresh.add(notice);
}

export const forgetNotices = (): void => fresh.clear();

/** What has come into sight since the last call. */
export function takeNotices(): [ElementId, string][] {
  return [...fresh].flatMap((notice): [ElementId, string][] => {
    const isWorthless =
      !notice.isConnected ||
      notice.textContent.length > LONGEST * 4 ||
      notice.querySelector(CONTENT) !== null;
    const text =
      !isWorthless && isShown(notice) && !isTucked(notice) && textOf(notice, { take: 'shown' });
    if (text || isWorthless) fresh.delete(notice);
    return text && text.length <= LONGEST ? [[idOf(notice), text]] : [];
  });
}
