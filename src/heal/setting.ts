import type { Note, RedactedPortrait } from './redact.js';
import { likenessOf } from './wording.js';

/** Where an element stands now: where the noted one did, nowhere in particular, or in another place. */
export type Setting = 'same' | 'open' | 'other';

export function isSameTitle(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && ['same', 'reworded'].includes(likenessOf(a, b));
}

/** Whether it shows the noted row or card: its title, and most of what told that from its twins. */
export function hasRecord(note: Note, seen: RedactedPortrait): boolean {
  const has = (text: string | undefined): boolean =>
    text !== undefined && seen.record.includes(text);
  return (
    has(note.record[0]) && has(note.keys[0]) && note.keys.filter(has).length * 2 > note.keys.length
  );
}

/** How many of its two neighbours are the same. Standing first or last counts as one. */
export function sharedNeighbours(note: Note, seen: RedactedPortrait): number {
  return note.neighbours.filter((look, side) => look === seen.neighbours[side]).length;
}

export function hasNearby(note: Note, seen: RedactedPortrait): boolean {
  return note.nearby !== '' && note.nearby === seen.nearby;
}

/** A page may get another address or another heading, but not both. */
export function isSamePage(note: Note, seen: RedactedPortrait): boolean {
  return note.page === seen.page || (note.heading !== '' && note.heading === seen.heading);
}

export function settingOf(note: Note, seen: RedactedPortrait): Setting {
  if (!isSamePage(note, seen)) return 'other';
  const [[title], [titleNow]] = [note.titles, seen.titles];
  const [lead] = note.record;
  const keepsLead = lead !== undefined && seen.record.includes(lead);
  const isTitledAlike = isSameTitle(title, titleNow);
  const isNested =
    seen.titles.some((it) => isSameTitle(title, it)) ||
    note.titles.some((it) => isSameTitle(it, titleNow));
  if (title && titleNow && !isNested) return 'other';
  if (note.listed) return hasRecord(note, seen) ? 'same' : 'open';
  const isInAnotherRecord =
    seen.record.length > 0 && !keepsLead && (seen.listed || (lead !== undefined && !title));
  if (isInAnotherRecord && !isTitledAlike && !hasNearby(note, seen)) return 'other';
  if (seen.inDialog && !note.inDialog && !isTitledAlike) return 'other';
  if (isTitledAlike || keepsLead) return 'same';
  const isUnmoved = sharedNeighbours(note, seen) === 2 || hasNearby(note, seen);
  return isUnmoved || (!title && !titleNow && sharedNeighbours(note, seen) > 0) ? 'same' : 'open';
}
