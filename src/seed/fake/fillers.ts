import type { Table } from '../../database/catalog/table.js';
import type { Session } from '../runner/session.js';
import { Filler } from './filler.js';

const bySession = new WeakMap<Session, Map<Table, Filler>>();

/** A run has one for each table, since it remembers which keys are taken. */
export function fillerFor(session: Session, table: Table): Filler {
  const fillers = bySession.get(session) ?? new Map<Table, Filler>();
  const filler = fillers.get(table) ?? new Filler(session, table);
  bySession.set(session, fillers.set(table, filler));
  return filler;
}

/** For a delete: `fake_` rows must look again for rows to refer to. */
export function forgetParents(session: Session): void {
  for (const filler of bySession.get(session)?.values() ?? []) filler.forget();
}
