import { isStableName } from '../../browser/probe/stable-names.js';
import { GRAVE_VERBS } from './lexicon.js';
import {
  hasNearby,
  hasRecord,
  isSameTitle,
  settingOf,
  sharedNeighbours,
  type Setting,
} from './setting.js';
import { digest, type Note, type Sketch } from './sketch.js';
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
interface Comparison {
  note: Note;
  seen: Sketch;
  setting: Setting;
  wording: Likeness;
  ids: 'same' | 'unknown' | 'related' | 'different' | 'opposed';
  sameAddress: boolean;
  neighbours: number;
  /** The noted element's section is still on the page. */
  sectionStays: boolean;
}

export interface Verdict<Seen> {
  /** The noted element, where that is certain. */
  sure?: Seen;
  /** Otherwise those that resemble it, the likeliest first, each with the reason to doubt it. */
  doubted: { seen: Seen; doubt: string }[];
}

const isControl = ({ sort }: Sketch): boolean => sort !== 'text' && sort !== 'box';
const isNumbered = (id: string): boolean => /\d/.test(id);

function compareIds(note: Note, seen: Sketch, setting: Setting): Comparison['ids'] {
  const purposes = (ids: string[]): string[][] =>
    ids
      .filter((id) => isStableName(id.replace(/\d+/g, 'n')))
      .map(purposeOf)
      .filter((words) => words.length > 0);
  // A number may be a place in a list, and the id of a row's title may be that of any row.
  const speaks = (id: string): boolean =>
    note.leads
      ? purposeOf(id).some((word) => !isNumbered(word) && meaningOf(note.name).includes(word))
      : !isNumbered(id) || setting === 'same';
  const changes = (ids: string[]): { kept: number; lost: string[]; gained: string[] }[] =>
    purposes(ids).flatMap((old) =>
      purposes(seen.ids).map((now) => ({
        kept: old.length - without(old, now).length,
        lost: without(old, now),
        gained: without(now, old),
      })),
    );
  if (
    changes(note.ids.filter(speaks)).some(({ lost, gained }) => lost.length + gained.length === 0)
  )
    return 'same';
  const all = changes(note.ids);
  // An id may take up words of the label, as when `save` becomes `save-draft`.
  const label = meaningOf(note.name);
  if (
    all.some(
      ({ lost, gained }) =>
        isOpposed(without(lost, label), without(gained, label)) && lost.length > 0,
    )
  )
    return 'opposed';
  if (all.some(({ kept, lost, gained }) => kept > 0 && lost.length * gained.length === 0))
    return 'related';
  const isForeign = (word: string): boolean =>
    !label.includes(word) && !isVerb(word) && !isNumbered(word);
  return all.some(({ lost, gained }) => lost.some(isForeign) && gained.some(isForeign))
    ? 'different'
    : 'unknown';
}

function understoodBy({ leads, page, titles, ids }: Note): string[] {
  return leads ? [] : [page, ...titles, ...ids].flatMap(meaningOf);
}

function compareWording(note: Note, seen: Sketch): Likeness {
  if (note.look !== '' && note.look === seen.look) return 'same';
  const shape = (name: string): string => name.replace(/\d[\d.,]*/g, '0');
  // A total or a count changes with the data.
  if (!isControl(note) && !note.leads && note.name && shape(note.name) === shape(seen.name))
    return 'shortened';
  const likeness = likenessOf(note.name, seen.name, understoodBy(note));
  return note.leads && likeness === 'shortened' ? 'related' : likeness;
}

function compare(note: Note, seen: Sketch, sectionStays: boolean): Comparison {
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

function isSameKind({ note, seen, wording, ids }: Comparison): boolean {
  if (note.sort !== seen.sort) return ids === 'same' && wording === 'same';
  if ((note.type === 'password') !== (seen.type === 'password')) return false;
  if (isControl(note) || note.role === seen.role) return true;
  return ids === 'same' || note.classes.some((name) => seen.classes.includes(name));
}

function wasThereBefore({ note, seen, sameAddress }: Comparison): boolean {
  if (seen.ids.some((id) => note.known.includes(digest(id)))) return true;
  return note.known.includes(seen.look) && !(sameAddress && note.sort === 'field');
}

function isOtherRecord({ note, seen, setting }: Comparison): boolean {
  if (!note.listed || hasRecord(note, seen)) return false;
  const soleIds = note.twins > 0 ? note.soleIds.filter((id) => !isNumbered(id)) : [];
  return compareIds({ ...note, ids: soleIds }, seen, setting) !== 'same';
}

/** In another place, a name that could be any section's, such as "Save", does not say that it moved. */
function isElsewhere(it: Comparison): boolean {
  const { note, seen, setting, wording, ids, sameAddress } = it;
  if (setting !== 'other') return false;
  if (wording !== 'same') return true;
  const isMarked = ids === 'same' || sameAddress;
  // Pages and dialogs are built from shared parts, ids and all.
  if (note.page !== seen.page)
    return !(
      isMarked &&
      it.neighbours === 2 &&
      isSameTitle(note.titles[0] ?? '-', seen.titles[0] ?? '-')
    );
  if (note.inDialog && seen.inDialog)
    return (
      !isMarked ||
      !['shortened', 'related'].includes(likenessOf(note.titles[0] ?? '', seen.titles[0] ?? ''))
    );
  const isSpecific = meaningOf(note.name).some((word) => !isVerb(word));
  return (
    !isMarked &&
    !(isSpecific && it.sectionStays && !seen.listed && !seen.inDialog && ids !== 'different')
  );
}

function sendsSameForm({ note, seen, setting, wording }: Comparison): boolean {
  const [old, now] = [meaningOf(note.name), meaningOf(seen.name)];
  const [lost, gained] = [without(old, now), without(now, old)];
  // With its verb kept it may say more, as "Send" may become "Send message". With another, it may not.
  const isAlike = lost.some(isVerb)
    ? gained.some(isVerb) &&
      !lost.some((word) => GRAVE_VERBS.has(word)) &&
      without(gained, understoodBy(note)).every(isVerb)
    : wording !== 'unrelated';
  return note.submits && seen.submits && setting === 'same' && hasNearby(note, seen) && isAlike;
}

/** Whether something positive says that it is the element: standing in its place is not enough. */
function isIdentified(it: Comparison): boolean {
  const { note, seen, setting, wording, ids, sameAddress, neighbours } = it;
  if (ids === 'same' || sameAddress) return true;
  const inPlace = setting === 'same';
  if (wording === 'same') {
    if (ids === 'different')
      return inPlace && (note.listed || hasNearby(note, seen) || neighbours === 2);
    return inPlace || note.role === seen.role;
  }
  const isSentOtherwise =
    note.sort !== 'press' && note.address !== undefined && seen.address !== undefined;
  if (
    !inPlace ||
    note.role !== seen.role ||
    note.type !== seen.type ||
    ids === 'different' ||
    isSentOtherwise
  )
    return false;
  if (sendsSameForm(it) || (note.hint !== undefined && note.hint === seen.hint)) return true;
  if (wording === 'reworded') return neighbours > 0 || note.listed || hasNearby(note, seen);
  return (
    neighbours === 2 &&
    (wording === 'shortened' || (ids === 'related' && note.look + seen.look === ''))
  );
}

/** The first of these that holds rules an element out. */
const DOUBTS: [(it: Comparison) => boolean, string][] = [
  [(it) => !isSameKind(it), 'another kind of element'],
  [wasThereBefore, 'it was there beside the element'],
  [isOtherRecord, 'in another row, card or section'],
  [({ wording, ids }) => wording === 'opposed' || ids === 'opposed', 'it says something else'],
  [isElsewhere, 'in another place'],
  [(it) => !isIdentified(it), 'too little is the same'],
];

/** Why an element cannot be taken for the noted one, if it cannot. */
export function doubtAbout(note: Note, seen: Sketch): string | undefined {
  return doubtIn(compare(note, seen, true));
}

/** Whether it is one of those that were on the page beside the noted element. */
export function isLookAlike(note: Note, seen: Sketch): boolean {
  const comparison = compare(note, seen, true);
  return (
    wasThereBefore(comparison) ||
    (isOtherRecord(comparison) && note.rivals.includes(seen.record[0] ?? ''))
  );
}

function doubtIn(it: Comparison): string | undefined {
  return DOUBTS.find(([holds]) => holds(it))?.[1];
}

/** Each thing that speaks for an element. They are never added up to decide: no one outweighs another. */
function evidenceOf({ note, seen, setting, wording, ids, sameAddress }: Comparison): boolean[] {
  return [
    ids === 'same',
    ids === 'same' || ids === 'related',
    sameAddress,
    setting === 'same',
    wording === 'same',
    ['same', 'reworded', 'shortened'].includes(wording),
    note.role === seen.role,
    hasNearby(note, seen),
    note.neighbours.some((look, side) => look !== '' && look === seen.neighbours[side]),
    // A wrapper has the words of what it wraps, but not its class or its id.
    !isControl(note) && note.classes.join() === seen.classes.join(),
    !isControl(note) && note.ids.length === seen.ids.length,
  ];
}

function resembles({
  note,
  seen,
  wording,
  ids,
  sameAddress,
  neighbours,
  setting,
}: Comparison): boolean {
  if (ids === 'same' || sameAddress) return true;
  const sharesWords = meaningOf(note.name).some((word) => meaningOf(seen.name).includes(word));
  const standsIn =
    isControl(note) && setting === 'same' && (neighbours > 0 || (note.submits && seen.submits));
  return (
    note.sort === seen.sort && (wording === 'same' || sharesWords || standsIn || ids === 'related')
  );
}

/** Finds the noted element among those on a page. It is sure only of one that is better than each other in every way. */
export function judge<Seen extends Sketch>(note: Note, page: Seen[]): Verdict<Seen> {
  const [title] = note.titles;
  const titles = new Set(
    page.flatMap((seen) => [...seen.titles, ...(seen.role === 'heading' ? [seen.name] : [])]),
  );
  const sectionStays = title === undefined || titles.has(title);
  const candidates = page
    .map((seen) => ({ seen, comparison: compare(note, seen, sectionStays) }))
    .filter(({ comparison }) => resembles(comparison))
    .map(({ seen, comparison }) => ({
      seen,
      doubt: doubtIn(comparison),
      evidence: evidenceOf(comparison),
    }));
  const count = (evidence: boolean[]): number => evidence.filter(Boolean).length;
  candidates.sort(
    (a, b) =>
      Number(Boolean(a.doubt)) - Number(Boolean(b.doubt)) || count(b.evidence) - count(a.evidence),
  );
  const [best, ...rivals] = candidates.filter(({ doubt }) => doubt === undefined);
  const beats = ({ evidence }: { evidence: boolean[] }): boolean =>
    count(evidence) < count(best!.evidence) &&
    evidence.every((holds, at) => !holds || best!.evidence[at]);
  if (best && rivals.every(beats)) return { sure: best.seen, doubted: [] };
  return {
    doubted: candidates.map(({ seen, doubt = 'another fits as well' }) => ({ seen, doubt })),
  };
}
