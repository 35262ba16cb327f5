import type { Item } from '../language/expand.js';
import { mix, seedOf } from './random.js';

const PLACES = new Set(['start', 'end', 'hashed', 'password']);

/** A loop goes by its head and its first command's name, so that an edit inside it keeps its counts. */
function textOf(item: Item): string {
  const first = 'body' in item ? item.body[0] : undefined;
  const parts =
    'body' in item
      ? [item.head, first && 'name' in first ? first.name : '']
      : [item.name, item.symbol, item.args];
  return JSON.stringify(parts, (key, value: unknown) => (PLACES.has(key) ? undefined : value));
}

/**
 * What a statement draws depends on what it says and not on where it stands, so that an edit
 * elsewhere leaves its values alone. Only statements that say the very same go by their order.
 */
export class StatementSeeds {
  private readonly seeds = new Map<Item, number>();
  private readonly twins = new Map<number, number>();

  of(item: Item): number {
    let seed = this.seeds.get(item);
    if (seed === undefined) {
      const said = seedOf(textOf(item));
      const before = this.twins.get(said) ?? 0;
      this.twins.set(said, before + 1);
      this.seeds.set(item, (seed = mix(said, before)));
    }
    return seed;
  }
}
