import { distance } from 'fastest-levenshtein';

const fold = (word: string): string => word.toLowerCase().replace(/[_-]/g, '');

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = fold(word);
  const letters = [...typed].sort().join('');
  let best: string | undefined;
  let least = Math.max(2, Math.ceil(typed.length / 3)) + (typed.length > 3 ? 1 : 0);
  for (const candidate of candidates) {
    const folded = fold(candidate);
    let edits = distance(typed, folded);
    // Two swapped letters are one slip, though they count as two edits.
    if (edits === 2 && [...folded].sort().join('') === letters) edits = 1;
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** ` Did you mean "title"?`, with its leading space, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const match = closest(word, candidates);
  return match === undefined ? '' : ` Did you mean "${match}"?`;
}
