import { createHash } from 'node:crypto';
import { Parameters, type Row } from '../../database/values.js';
import type { Session } from '../runner/session.js';
import type { Insertion, Step } from '../runner/step.js';
import { fillingsOf } from '../schema/conventions.js';
import type { Column, Table } from '../../database/catalog/table.js';
import { textOf } from './encode.js';

const UUID_LENGTH = 36;
const CUID_LENGTH = 25;
const MOST_ATTEMPTS = 10_000;

/** How many keys each column has been given, in each run. */
const counts = new WeakMap<Session, Map<Column, number>>();

function uuid(hex: string, version: number): string {
  const variant = '89ab'[parseInt(hex[16] ?? '0', 16) % 4];
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${version}${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

/** Made from the row's place and its texts, but not the time, so that links stay valid tomorrow. */
function keyFor(
  table: Table,
  column: Column,
  step: Step,
  ordinal: number,
  attempt: number,
): string {
  const texts = step.call.args.map(({ value }) => ('text' in value ? value.text : ''));
  const seed = [table.label, column.name, ordinal, attempt, ...texts].join('\n');
  const hex = createHash('sha256').update(seed).digest('hex');
  if (column.default?.includes('v7(')) {
    // Version 7 sorts by time, and apps rely on that.
    const time = Math.max(0, step.time).toString(16).padStart(12, '0');
    return uuid(time + (ordinal % 4096).toString(16).padStart(4, '0') + hex, 7);
  }
  const isUuid = column.family === 'uuid' || column.default || column.size === UUID_LENGTH;
  if (isUuid || /uuid/i.test(column.name)) return uuid(hex, 4);
  const cuid = `c${BigInt(`0x${hex}`)
    .toString(36)
    .slice(1 - CUID_LENGTH)}`;
  return cuid.slice(0, column.size);
}

async function takenAmong(
  session: Session,
  table: Table,
  column: Column,
  keys: string[],
): Promise<Set<unknown>> {
  const isUnique = [table.primaryKey, ...table.uniqueKeys].some((key) => key.includes(column));
  if (!isUnique) return new Set();
  const parameters = new Parameters();
  const rows = await session.query(
    `select ${column.id}::text as key from ${table.id} where ${column.id} = any(${parameters.bind(textOf(keys))})`,
    parameters,
  );
  return new Set(rows.map(({ key }) => key));
}

/** Fills in keys that would otherwise be random. One that an earlier run took is passed over. */
export async function makeKeys(
  session: Session,
  table: Table,
  steps: Step<Insertion>[],
): Promise<void> {
  for (const [column, filling] of fillingsOf(table)) {
    if (filling !== 'key') continue;
    const made = counts.get(session) ?? new Map<Column, number>();
    counts.set(session, made);
    const first = made.get(column) ?? 0;
    let open = steps
      .filter(({ work }) => !work.cells.has(column))
      .map((step, index) => ({ step, ordinal: first + index }));
    made.set(column, first + open.length);

    for (let attempt = 0; open.length > 0; attempt++) {
      if (attempt === MOST_ATTEMPTS) throw new Error(`no free ${column.name} was found. Give one.`);
      const keys = open.map(({ step, ordinal }) => {
        const key = keyFor(table, column, step, ordinal, attempt);
        step.work.cells.set(column, key);
        return key;
      });
      const taken = await takenAmong(session, table, column, keys);
      open = open.filter((_, index) => taken.has(keys[index]));
    }
  }
}

/** Takes the values that the insert would take from a sequence, so that rows can refer to them. */
export async function drawIds(
  session: Session,
  column: Column,
  steps: Step<Insertion>[],
): Promise<void> {
  const parameters = new Parameters();
  const [sequence, count] = [column.sequence ?? '', `${steps.length}`].map((v) =>
    parameters.bind(v),
  );
  const ids = await session.query(
    `select nextval(${sequence}) as id from generate_series(1, ${count})`,
    parameters,
  );
  for (const [index, { work, member }] of steps.entries()) {
    const id = String(ids[index]?.id);
    work.cells.set(column, id);
    if (member) member.value = { ...(member.value as Row), [column.name]: id };
  }
}
