import { systemCode } from '../support/errors.js';
import { ofKind, readRelations, type Relation } from './catalog.js';
import type { Checkpoint, Manifest } from './file.js';
import { liftRowSecurity } from './guards.js';
import { readIdentity, type Identity } from './identity.js';
import { TableLocks } from './locks.js';
import { readMarks, rowsIfAllWritten, updateMarks, type Marks } from './marks.js';
import { OtherDatabase, Refusal, some } from './refusal.js';
import { requireOwnership } from './rights.js';
import { rewriteTables, SMALL_TABLE_ROWS, type Plan } from './rewrite.js';
import { compareRows, toLines, type Difference } from './rows.js';
import { describeSchema, schemaChanges } from './schema.js';
import { restoreSequences } from './sequences.js';
import { inTransaction, type Connection, type Patience, type Transaction } from './transaction.js';
import { restoreViews } from './views.js';

export interface Restored {
  takenAt: Date;
  /** The tables that differed. A row that had been updated counts on both sides. */
  tables: { name: string; removed: number; putBack: number }[];
  /** The materialized views that were refreshed or emptied. */
  views: string[];
  /** The sequences that had moved. */
  sequences: string[];
  warnings: string[];
}

export interface RestoreOptions extends Patience {
  /** Without marks, every table is compared row by row. */
  marks?: Marks;
  /** Answers with marks for the restored data, for the next restore. */
  renewMarks?: boolean;
}

const CHECK_VIOLATION = '23514';

/** Makes the database's rows and sequences those of the checkpoint, all at once or not at all. */
export async function restoreCheckpoint(
  { database, client }: Connection,
  checkpoint: Checkpoint,
  options: RestoreOptions,
): Promise<{ restored: Restored; marks?: Marks }> {
  const locks = new TableLocks();
  const attempt = (keepOrder: boolean): ReturnType<typeof restoreCheckpoint> =>
    inTransaction(client, 'read committed', options, async (sql) => {
      requireSameDatabase(await readIdentity(sql, database), checkpoint.manifest);
      return restore(sql, checkpoint, options, { locks, keepOrder, embedded: database.embedded });
    });
  try {
    return await attempt(true);
  } catch (error) {
    // An untouched row may no longer pass a check, such as one against the time. Leave it in place.
    if (systemCode(error) !== CHECK_VIOLATION) throw error;
    return attempt(false);
  }
}

async function restore(
  sql: Transaction,
  checkpoint: Checkpoint,
  { marks, renewMarks }: RestoreOptions,
  plan: Plan,
): ReturnType<typeof restoreCheckpoint> {
  const { manifest } = checkpoint;
  // The lock waits for the app's open writes and holds off new ones, while reads go on. The schema
  // can change until we have it.
  await plan.locks.take(sql, await matchingRelations(sql, manifest), 'exclusive');
  const relations = await matchingRelations(sql, manifest);
  const forceRowSecurity = await liftRowSecurity(sql, relations);

  const holders = ofKind(relations, 'table', 'view');
  const current = marks && (await readMarks(sql, holders, marks.horizon));
  const untouched = ({ name }: Relation): boolean =>
    current?.has(name) === true && current.get(name) === marks?.byName.get(name);
  const replaced = ({ name, kind }: Relation): number | undefined =>
    kind === 'table' && plan.keepOrder
      ? rowsIfAllWritten(marks?.byName.get(name), current?.get(name))
      : undefined;
  const suspects = holders.filter((relation) => !untouched(relation));
  const { differences, refresh, empty } = await compare(sql, checkpoint, suspects, replaced);

  const warnings = await rewriteTables(sql, relations, differences, plan);
  const sequences = ofKind(relations, 'sequence');
  const moved = await restoreSequences(sql, sequences, manifest.sequences);
  // Views take no part in the lock, so one that has changed is compared by its rows from now on.
  const touched = ofKind(suspects, 'table');
  const renewed = marks && renewMarks ? await updateMarks(sql, marks, touched) : undefined;
  await forceRowSecurity();
  await restoreViews(sql, { refresh, empty });

  return {
    restored: {
      takenAt: new Date(manifest.takenAt),
      tables: differences.map(({ table, removed, missing }) => ({
        name: table.name,
        removed,
        putBack: missing.length,
      })),
      views: [...refresh, ...empty].map(({ name }) => name),
      sequences: moved,
      warnings,
    },
    marks: renewed,
  };
}

function requireSameDatabase({ id, name }: Identity, { database }: Manifest): void {
  if (id === database.id) return;
  throw new OtherDatabase(
    name === database.name
      ? `it was taken of another database (${database.label}): one of the same name elsewhere, or one that has since been dropped and made again`
      : `it was taken of another database (${database.label}). Name that one with --database-url`,
  );
}

async function matchingRelations(sql: Transaction, manifest: Manifest): Promise<Relation[]> {
  const changes = schemaChanges(manifest.schema, await describeSchema(sql));
  if (changes.length > 0) {
    throw new Refusal(`the schema has changed since: ${some(changes)}. Undo that change first`);
  }
  // The schema is the same, so a table that was not saved is an extension's, left out by its role.
  const saved = new Set([...manifest.tables, ...manifest.sequences].map(({ name }) => name));
  const relations = (await readRelations(sql)).filter(
    ({ name, kind }) => kind === 'view' || saved.has(name),
  );
  await requireOwnership(sql, relations);
  const reached = new Set(relations.map(({ name }) => name));
  const beyond = [...saved].filter((name) => !reached.has(name));
  if (beyond.length > 0) {
    throw new Refusal(`this role cannot write ${some(beyond)}. Connect as the role that took it`);
  }
  return relations;
}

async function compare(
  sql: Transaction,
  checkpoint: Checkpoint,
  relations: Relation[],
  replaced: (relation: Relation) => number | undefined,
): Promise<{ differences: Difference[]; refresh: Relation[]; empty: Relation[] }> {
  const sections = new Map(checkpoint.manifest.tables.map((section) => [section.name, section]));
  const differences: Difference[] = [];
  const refresh: Relation[] = [];
  const empty: Relation[] = [];
  for (const relation of relations) {
    const section = sections.get(relation.name);
    if (!section) {
      if (relation.populated) empty.push(relation);
    } else if (!relation.populated) {
      refresh.push(relation);
    } else {
      const saved = toLines(await checkpoint.read(section));
      // Reading a large table takes as long as writing it, and would find nothing worth keeping.
      const removed = saved.length > SMALL_TABLE_ROWS ? replaced(relation) : undefined;
      const difference =
        removed === undefined
          ? await compareRows(sql, relation, saved)
          : { table: relation, saved, removed, extra: [], missing: saved };
      if (difference.removed + difference.missing.length === 0) continue;
      if (relation.kind === 'view') refresh.push(relation);
      else differences.push(difference);
    }
  }
  return { differences, refresh, empty };
}
