import type { Faker } from '@faker-js/faker';
import type { Column, Table } from '../../database/catalog/table.js';
import type { Zone } from '../clock/zone.js';
import type { Random } from '../values/random.js';
import type { Limits } from './limits.js';
import type { Person } from './person.js';

/** A column that needs a value, and all that the value may go by. */
export interface Blank {
  table: Table;
  column: Column;
  /** The column's, in snake case. */
  name: string;
  limits: Limits;
  random: Random;
  /** Draws from `random`. */
  faker: Faker;
  /** How many values before this one were taken or refused. */
  attempt: number;
  time: number;
  zone: Zone;
  isDjango: boolean;
  person(): Person;
  /** What the row has in this column so far, or in the first whose name matches. */
  sibling: (which: Column | RegExp) => string | undefined;
  /** 1, 2, 3 and so on, down the column. */
  count(): number;
}

/** Ways to fill a column by its name. The first whose pattern matches is used. */
export type ByName<Way> = [pattern: RegExp, way: Way][];

/** Matches a name in snake case that ends in one of these words. */
export const ending = (words: string): RegExp => new RegExp(`(?:^|_)(?:${words})\\d?$`);
/** Matches a name in snake case that has one of these words. */
export const having = (words: string): RegExp => new RegExp(`(?:^|_)(?:${words})(?:_|$)`);

/** Looks a column up by its name only once. */
export function chooser<Way>(ways: ByName<Way>, otherwise: Way): (name: string) => Way {
  const known = new Map<string, Way>();
  return (name) => {
    let way = known.get(name);
    if (way === undefined)
      known.set(name, (way = ways.find(([is]) => is.test(name))?.[1] ?? otherwise));
    return way;
  };
}

/** The lowest and highest value that the bounds allow, where values lie `step` apart. */
export function rangeOf(
  blank: Blank,
  read: (text: string) => number,
  step: number,
): [number, number] {
  let [low, high] = [-Infinity, Infinity];
  for (const { by, isLower, isStrict } of blank.limits.bounds) {
    const value = read((typeof by === 'string' ? by : blank.sibling(by)) ?? 'none');
    if (Number.isNaN(value)) continue;
    if (isLower) low = Math.max(low, value + (isStrict ? step : 0));
    else high = Math.min(high, value - (isStrict ? step : 0));
  }
  return [low, high];
}
