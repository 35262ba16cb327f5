import { isStableName } from '../dom/stable-names.js';
import { QUALIFIERS } from './lexicon.js';
import { settingOf, sharedNeighbours, type Setting } from './setting.js';
import type { Note, RedactedPortrait } from './redact.js';
import { TIME_MARK } from './steady.js';
import {
  isOpposed,
  isVerb,
  likenessOf,
  meaningOf,
  purposeOf,
  without,
  type Likeness,
} from './wording.js';

/** How an element on the page stands to the noted one. */
export interface Comparison {
  note: Note;
  seen: RedactedPortrait;
  setting: Setting;
  wording: Likeness;
  ids: 'same' | 'unknown' | 'related' | 'different' | 'opposed';
  sameAddress: boolean;
  neighbours: number;
  /** The noted element's section is still on the page. */
  sectionStays: boolean;
}

export const isControl = ({ sort }: RedactedPortrait): boolean => sort !== 'text' && sort !== 'box';
export const isNumbered = (id: string): boolean => /\d/.test(id);

/** Each old id with each new one, as the words that each says of the element's purpose. */
function pairsOf(
  before: string[],
  after: string[],
): { old: string[]; now: string[]; lost: string[]; gained: string[] }[] {
  const purposes = (ids: string[]): string[][] =>
    ids
      .filter((id) => isStableName(id.replace(/\d+/g, 'n')))
      .map(purposeOf)
      .filter((words) => words.length > 0);
  return purposes(before).flatMap((old) =>
    purposes(after).map((now) => ({
      old,
      now,
      lost: without(old, now),
      gained: without(now, old),
    })),
  );
}

export function compareIds(
  note: Note,
  seen: RedactedPortrait,
  setting: Setting,
): Comparison['ids'] {
  const label = meaningOf(note.name);
  // A number may be a place in a list, and the id of a row's title may be that of any row.
  const speaks = (id: string): boolean =>
    note.leads
      ? purposeOf(id).some((word) => !isNumbered(word) && label.includes(word))
      : !isNumbered(id) || setting === 'same';
  const telling = pairsOf(note.ids.filter(speaks), seen.ids);
  if (telling.some(({ lost, gained }) => lost.length + gained.length === 0)) return 'same';
  const pairs = pairsOf(note.ids, seen.ids);
  // An id may take up or drop the words of the label, as when `save` becomes `save-draft`.
  const isTurned = ({ old, now, lost }: (typeof pairs)[number]): boolean =>
    lost.length > 0 &&
    isOpposed(
      [...old.filter((word) => !QUALIFIERS.has(word) || now.includes(word)), ...label],
      [...now, ...label],
    );
  if (pairs.some(isTurned)) return 'opposed';
  if (pairs.some(({ lost, gained }) => lost.length === 0 || gained.length === 0)) return 'related';
  const isForeign = (word: string): boolean => !label.includes(word) && !isVerb(word);
  return pairs.some(({ lost, gained }) => lost.some(isForeign) && gained.some(isForeign))
    ? 'different'
    : 'unknown';
}

export function understoodBy({ leads, page, titles, ids }: Note): string[] {
  return leads ? [] : [page, ...titles, ...ids].flatMap(meaningOf);
}

function compareWording(note: Note, seen: RedactedPortrait): Likeness {
  if (note.look !== '' && note.look === seen.look) return 'same';
  const shape = (name: string): string => name.replace(/(‹#\w*›|\d)(‹#\w*›|[\d.,])*/g, '0');
  // A total or a count changes with the data.
  if (!isControl(note) && !note.leads && note.name && shape(note.name) === shape(seen.name))
    return 'shortened';
  // One day or hour may be the very thing that tells it from the next.
  if (note.name.includes(TIME_MARK)) return 'related';
  const likeness = likenessOf(note.name, seen.name, understoodBy(note));
  return note.leads && likeness === 'shortened' ? 'related' : likeness;
}

export function compare(note: Note, seen: RedactedPortrait, sectionStays = true): Comparison {
  const setting = settingOf(note, seen);
  return {
    note,
    seen,
    setting,
    sectionStays,
    wording: compareWording(note, seen),
    ids: compareIds(note, seen, setting),
    sameAddress: note.address !== undefined && note.address === seen.address,
    neighbours: sharedNeighbours(note, seen),
  };
}
