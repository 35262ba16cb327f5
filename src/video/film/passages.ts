import type { Survey } from '../survey.js';
import { EMPTY_SURVEY } from '../survey.js';
import type { Fact, StepEnd } from '../take.js';

/** What a take holds of one step. */
export interface Passage extends Omit<StepEnd, 'kind' | 'at'> {
  from: number;
  until: number;
  facts: Fact[];
  /** The page as the step found it, as it was when the step began to act, and as it was left. */
  found: Survey;
  before: Survey;
  after: Survey;
  speed: number;
}

export function passagesOf(facts: readonly Fact[]): Passage[] {
  const passages: Passage[] = [];
  const surveysIn = (some: readonly Fact[]): Survey[] =>
    some.flatMap((fact) => (fact.kind === 'survey' ? fact.survey : []));
  const opening = facts.findIndex(({ kind }) => kind === 'survey');
  let [found = EMPTY_SURVEY] = surveysIn(facts);
  let [first, from, speed] = [opening + 1, 0, 1];
  facts.forEach((fact, index) => {
    if (fact.kind === 'speed') speed = fact.times;
    if (fact.kind !== 'step') return;
    const own = facts.slice(first, index);
    const surveys = surveysIn(own);
    const [before, after] = [surveys.length > 1 ? surveys[0]! : found, surveys.at(-1) ?? found];
    passages.push({ ...fact, from, until: fact.at, facts: own, found, before, after, speed });
    [found, first, from] = [after, index + 1, fact.at];
  });
  return passages;
}

/** Joins a card and the `goto` that follows it, so that the card lifts on the new page. */
export function withPagesUnderCards(passages: Passage[]): Passage[] {
  return passages.reduce<Passage[]>((joined, passage) => {
    const card = joined.findLast(({ from, until }) => until > from);
    if (card?.name !== 'chapter' || passage.name !== 'goto') return [...joined, passage];
    const { until, after } = passage;
    return [...joined.slice(0, joined.indexOf(card)), { ...card, until, after }];
  }, []);
}

export function factsOf<Kind extends Fact['kind']>(
  facts: readonly Fact[],
  ...kinds: Kind[]
): Extract<Fact, { kind: Kind }>[] {
  return facts.filter((fact): fact is Extract<Fact, { kind: Kind }> =>
    kinds.includes(fact.kind as Kind),
  );
}
