import { compare, isControl, type Comparison } from './comparison.js';
import { doubtIn } from './doubts.js';
import { hasNearby } from './setting.js';
import type { Note, RedactedPortrait } from './redact.js';
import { meaningOf } from './wording.js';

export interface Verdict<Seen> {
  /** The noted element, where that is certain. */
  sure?: Seen;
  /** Otherwise those that resemble it, the likeliest first, each with the reason to doubt it. */
  doubted: { seen: Seen; doubt: string }[];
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
export function judge<Seen extends RedactedPortrait>(note: Note, page: Seen[]): Verdict<Seen> {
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
