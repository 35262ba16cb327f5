import { ofKind, type Relation } from './catalog.js';
import { LOCK_TIMEOUT, tryStatement, type Transaction } from './transaction.js';

type Mode = 'access share' | 'exclusive' | 'access exclusive';

/**
 * Locks tables, over the attempts at one transaction. A busy app that takes its tables in another
 * order would deadlock with every attempt, so the table that stopped one goes first in the next.
 */
export class TableLocks {
  private readonly contended: string[] = [];

  async take(sql: Transaction, relations: Relation[], mode: Mode): Promise<void> {
    const names = ofKind(relations, 'table').map(({ name }) => name);
    const lock = (tables: string[]): string =>
      `lock only ${tables.join(', only ')} in ${mode} mode`;
    if (names.length === 0) return;
    if (await tryStatement(sql, `${lock(names)} nowait`, LOCK_TIMEOUT)) return;

    const first = this.contended.filter((name) => names.includes(name));
    for (const name of new Set([...first, ...names])) {
      try {
        await sql.unsafe(lock([name]));
      } catch (error) {
        this.contended.unshift(name);
        throw error;
      }
    }
  }
}
