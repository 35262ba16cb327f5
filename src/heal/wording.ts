import {
  FILLER,
  GRAVE_VERBS,
  KINDS,
  NEUTRAL_VERBS,
  PADDING,
  QUALIFIERS,
  RIVALS,
  SLOTS,
  UNDOING_VERBS,
  VERBS,
  spell,
  unify,
} from './lexicon.js';

/** How a new wording stands to an old one, from the surest to the most damning. */
export type Likeness = 'same' | 'reworded' | 'shortened' | 'related' | 'unrelated' | 'opposed';

/** The words of a label or an id, whatever its case, punctuation and spelling. */
export function wordsOf(text: string): string[] {
  const pieces = text
    .replace(/\(\d+\)/g, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{M}]+|\p{N}+|(?<=[\p{L}\p{N}])[+#]+/gu);
  const words = spell(pieces?.join(' ') ?? '')
    .split(' ')
    .filter(Boolean);
  // The "a" of "Plan A" is no article.
  return words.filter((word, at) => !FILLER.has(word) || at === words.length - 1);
}

/** Its words with one for each set of synonyms, and no padding. */
export function meaningOf(text: string): string[] {
  const words = [...new Set(unify(wordsOf(text).join(' ')).split(' ').filter(Boolean))];
  const weighty = words.filter((word) => !PADDING.has(word));
  return weighty.length > 0 ? weighty : words;
}

/** Whether two texts differ only in spelling. An id may also move its "button" to the other end. */
export function isRespelling(a: string, b: string): boolean {
  const [one, other] = [a, b].map((text) =>
    wordsOf(text)
      .sort((x, y) => Number(KINDS.has(x)) - Number(KINDS.has(y)))
      .map((word) => (/\d/.test(word) ? ` ${word} ` : word))
      .join(''),
  );
  return one !== '' && one === other;
}

/** What an id says of an element's purpose. */
export function purposeOf(id: string): string[] {
  const words = meaningOf(id).filter((word) => !KINDS.has(word));
  return words.every((word) => SLOTS.has(word) || /\d/.test(word)) ? [] : words;
}

export const without = (words: string[], others: string[]): string[] =>
  words.filter((word) => !others.includes(word));

export function isVerb(word: string): boolean {
  return VERBS.has(word) || NEUTRAL_VERBS.has(word);
}

/** Whether the new words name another action, or another field, than the old. */
export function isOpposed(old: string[], now: string[]): boolean {
  const [lost, gained] = [without(old, now), without(now, old)];
  const has = (words: string[], set: Set<string>): boolean => words.some((word) => set.has(word));
  const negates = (a: string[], b: string[]): boolean =>
    a.some((word) => ['un', 'de', 'dis'].some((prefix) => b.includes(prefix + word)));
  // "Find a draft" is no variant of "Search drafts".
  const qualifiers = [...lost, ...gained].filter((word, _at, all) => !all.includes(`${word}s`));
  return (
    has(qualifiers, QUALIFIERS) ||
    has(gained, UNDOING_VERBS) ||
    (has(gained, GRAVE_VERBS) && has(old, VERBS)) ||
    (has(lost, GRAVE_VERBS) && has(gained, VERBS)) ||
    negates(lost, gained) ||
    negates(gained, lost) ||
    RIVALS.some(
      (group) =>
        lost.some((word) => group.includes(word)) && gained.some((word) => group.includes(word)),
    )
  );
}

/**
 * `understood` are words that the surroundings say already, and that a label may so add or drop:
 * under the heading "Profile", "Save profile" is "Save".
 */
export function likenessOf(before: string, after: string, understood: string[] = []): Likeness {
  if (before === after || isRespelling(before, after)) return before ? 'same' : 'unrelated';
  const [old, now] = [meaningOf(before), meaningOf(after)];
  if (old.length === 0 || now.length === 0) return 'unrelated';
  const [lost, gained] = [without(old, now), without(now, old)];
  if (isOpposed(old, now)) return 'opposed';
  if (lost.length === old.length) return 'unrelated';
  const isNews = (word: string): boolean =>
    isVerb(word) || !understood.some((other) => [word, `${word}s`].includes(other));
  if (gained.some(isNews) || (lost.length > 0 && gained.length > 0)) return 'related';
  if (lost.some(isNews)) return 'shortened';
  // "Celsius to Fahrenheit" has the words of its opposite.
  const [kept, keptNow] = [without(old, lost), without(now, gained)];
  return kept.join() === keptNow.join() || kept.some(isVerb) ? 'reworded' : 'related';
}
