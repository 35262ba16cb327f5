import type { Table } from '../../database/catalog/table.js';
import type { Random } from '../values/random.js';
import type { Member } from './member.js';

/** Rows to draw from, each with the time since which it exists. */
export class Pool {
  /** In the script's order. */
  readonly members: Member[] = [];
  private readonly byTime: Member[] = [];

  /** One that exists at `time`, else one of the first to come. After many attempts, any one. */
  draw(time: number, random: Random, attempt = 0): Member {
    const { members, byTime } = this;
    for (const member of members.slice(byTime.length)) {
      byTime.splice(this.countAt(member.since ?? -Infinity), 0, member);
    }
    const existing = this.countAt(Math.max(time, byTime[0]?.since ?? time));
    const isStuck = attempt > Math.min(10 * existing, 200);
    return byTime[random.steadyIndex(isStuck ? byTime.length : existing)] as Member;
  }

  private countAt(time: number): number {
    let [low, high] = [0, this.byTime.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.byTime[middle]?.since ?? -Infinity) <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Every row that the script has bound so far, by symbol, and has added or found, by table. */
export class History {
  private readonly pools = new Map<string | Table, Pool>();
  private readonly known: Table[] = [];

  /** In the order of their first rows. */
  tables(): Table[] {
    return this.known.filter((table) => this.pools.has(table));
  }

  of(key: string | Table): Pool | undefined {
    return this.pools.get(key);
  }

  add(key: string | Table, member: Member): void {
    let pool = this.pools.get(key) ?? new Pool();
    if (typeof key !== 'string' && pool.members.length > 0) {
      // A table's found rows are parents only until the script has made one of its own.
      const hasMade = pool.members[0]?.since !== undefined;
      if (hasMade && member.since === undefined) return;
      if (!hasMade && member.since !== undefined) pool = new Pool();
    }
    if (pool.members.push(member) > 1) return;
    this.pools.set(key, pool);
    if (typeof key !== 'string') this.known.push(key);
  }

  /** For a delete: which rows it leaves, here and in the tables below, shows only when it runs. */
  forget(table: Table): void {
    const tables = new Set([table]);
    for (const each of tables) {
      this.pools.delete(each);
      for (const key of each.referencedBy) tables.add(key.table);
    }
  }
}
