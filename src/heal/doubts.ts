import { compareIds, isControl, isNumbered, understoodBy, type Comparison } from './comparison.js';
import { GRAVE_VERBS, UNDOING_VERBS } from './lexicon.js';
import { hasNearby, hasRecord, isSamePage } from './setting.js';
import { markOf } from './redact.js';
import { isVerb, likenessOf, meaningOf, without } from './wording.js';

function isSameKind({ note, seen, wording, ids }: Comparison): boolean {
  if (note.sort !== seen.sort) return ids === 'same' && wording === 'same';
  if ((note.type === 'password') !== (seen.type === 'password')) return false;
  if (isControl(note) || note.role === seen.role) return true;
  return ids === 'same' || note.classes.some((name) => seen.classes.includes(name));
}

function wasThereBefore({ note, seen, sameAddress }: Comparison): boolean {
  if (seen.ids.some((id) => note.known.includes(markOf(id)))) return true;
  return note.known.includes(seen.look) && !(sameAddress && note.sort === 'field');
}

function isOtherRecord({ note, seen, setting }: Comparison): boolean {
  if (!note.listed || hasRecord(note, seen)) return false;
  const soleIds = note.twins > 0 ? note.soleIds.filter((id) => !isNumbered(id)) : [];
  return compareIds({ ...note, ids: soleIds }, seen, setting) !== 'same';
}

/** A bare "Delete" is about whatever it stands beside, list or no list. */
function undoesAnotherThing({ note, seen }: Comparison): boolean {
  const words = meaningOf(note.name);
  const isBare =
    words.length === 1 && words.every((word) => UNDOING_VERBS.has(word) && word !== 'cancel');
  return isBare && !note.listed && note.nearby !== seen.nearby;
}

function isElsewhere({
  note,
  seen,
  setting,
  wording,
  ids,
  sameAddress,
  neighbours,
  sectionStays,
}: Comparison): boolean {
  if (setting !== 'other') return false;
  if (wording !== 'same') return true;
  const isMarked = ids === 'same' || sameAddress;
  const titles = likenessOf(note.titles[0] ?? '-', seen.titles[0] ?? '-');
  // Pages and dialogs are built from shared parts, ids and all.
  if (!isSamePage(note, seen))
    return !(isMarked && neighbours === 2 && titles === 'same' && note.heading === seen.heading);
  if (note.inDialog && seen.inDialog) return !(isMarked && titles === 'shortened');
  // A name that could be any section's, such as "Save", does not say that it has moved.
  const isSpecific = !meaningOf(note.name).every(isVerb);
  const hasMoved =
    isSpecific && sectionStays && !seen.listed && !seen.inDialog && ids !== 'different';
  return !isMarked && !hasMoved;
}

/** The only submit button of a form may take another verb, or say what the page says already. */
function sendsSameForm({ note, seen, wording }: Comparison): boolean {
  const [old, now] = [meaningOf(note.name), meaningOf(seen.name)];
  const [lost, gained] = [without(old, now), without(now, old)];
  const keepsSubject =
    without(gained, understoodBy(note)).every(isVerb) || (lost.length === 0 && old.every(isVerb));
  const keepsAction = lost.some(isVerb)
    ? gained.some(isVerb) && !lost.some((word) => GRAVE_VERBS.has(word))
    : wording !== 'unrelated';
  return note.submits && seen.submits && hasNearby(note, seen) && keepsSubject && keepsAction;
}

/** Whether something positive says that it is the element: standing in its place is not enough. */
function isIdentified(it: Comparison): boolean {
  const { note, seen, setting, wording, ids, sameAddress, neighbours } = it;
  if (ids === 'same' || sameAddress) return true;
  const inPlace = setting === 'same';
  if (wording === 'same') {
    if (ids === 'different') return inPlace && (note.listed || note.nearby === seen.nearby);
    return inPlace || note.role === seen.role;
  }
  const isSentOtherwise =
    note.sort !== 'press' && note.address !== undefined && seen.address !== undefined;
  const isBuiltAlike = note.role === seen.role && note.type === seen.type;
  if (!inPlace || !isBuiltAlike || ids === 'different' || isSentOtherwise) return false;
  if (sendsSameForm(it) || (note.hint !== undefined && note.hint === seen.hint)) return true;
  if (wording === 'reworded') return neighbours > 0 || note.listed || hasNearby(note, seen);
  const isWordless = note.look === '' && seen.look === '';
  return neighbours === 2 && (wording === 'shortened' || (isWordless && ids === 'related'));
}

/** The first of these that holds rules an element out. */
const DOUBTS: [(it: Comparison) => boolean, string][] = [
  [(it) => !isSameKind(it), 'another kind of element'],
  [wasThereBefore, 'it was there beside the element'],
  [isOtherRecord, 'in another row, card or section'],
  [undoesAnotherThing, 'it stands beside something else'],
  [({ wording, ids }) => wording === 'opposed' || ids === 'opposed', 'it says something else'],
  [isElsewhere, 'in another place'],
  [(it) => !isIdentified(it), 'too little is the same'],
];

/** Why an element cannot be taken for the noted one, if it cannot. */
export function doubtIn(it: Comparison): string | undefined {
  return DOUBTS.find(([holds]) => holds(it))?.[1];
}

/** Whether it is one of those that were on the page beside the noted element. */
export function isLookAlike(it: Comparison): boolean {
  const { note, seen } = it;
  const [lead = ''] = without(seen.record, note.record);
  return wasThereBefore(it) || (isOtherRecord(it) && note.rivals.includes(lead));
}
