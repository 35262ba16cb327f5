import type { Relation } from './catalog.js';
import { runAll, selectEach, type Transaction } from './transaction.js';

export interface SequenceState {
  name: string;
  /** A 64-bit integer. */
  value: string;
  /** False while `value` itself is still to be handed out. */
  called: boolean;
}

export async function readSequences(
  sql: Transaction,
  sequences: Relation[],
): Promise<SequenceState[]> {
  const states = await selectEach<Omit<SequenceState, 'name'>>(
    sql,
    sequences.map(
      ({ name }) =>
        `select json_build_object('value', last_value::text, 'called', is_called) from ${name}`,
    ),
  );
  return sequences.map(({ name }, index) => ({ name, ...states[index]! }));
}

/** @returns The names of the sequences that had moved. */
export async function restoreSequences(
  sql: Transaction,
  sequences: Relation[],
  saved: SequenceState[],
): Promise<string[]> {
  const wanted = new Map(saved.map((state) => [state.name, state]));
  const states = await readSequences(sql, sequences);
  const moved = sequences.flatMap(({ oid, name }, index) => {
    const [then, now] = [wanted.get(name), states[index]!];
    return then && (then.value !== now.value || then.called !== now.called) ? { oid, ...then } : [];
  });
  // setval alone would outlive a rollback. RESTART gives the sequence a new file, which goes with
  // the transaction, and makes the app's connections forget the values that they have cached.
  await runAll(
    sql,
    moved.flatMap(({ oid, name, value, called }) => [
      `alter sequence ${name} restart with ${value}`,
      `select pg_catalog.setval(${oid}::pg_catalog.regclass, '${value}', ${called})`,
    ]),
  );
  return moved.map(({ name }) => name);
}
