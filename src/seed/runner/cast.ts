import { didYouMean } from '../../support/suggest.js';
import { inRange } from '../clock/clock.js';
import type { Row } from '../../database/values.js';
import type { Given, Meaning } from './call.js';
import type { Span } from '../language/syntax.js';
import { fold } from '../../database/catalog/names.js';
import { keyOf } from '../../database/catalog/table.js';
import type { Planning } from './planning.js';
import type { Member } from './member.js';

export function meaningOf(value: Given, { members, time, diagnostics }: Planning): Meaning {
  if (value.kind === 'meant') return value.meaning;
  if (value.kind === 'hash') return { kind: 'string', text: value.hashed ?? '' };
  if (value.kind === 'time') {
    try {
      return { kind: 'time', time: inRange(time + Math.round(value.seconds * 1000)) };
    } catch (error) {
      diagnostics.error(value, (error as RangeError).message);
      return { kind: 'time', time };
    }
  }
  if (value.kind !== 'symbol') return value;
  const member = members.get(value.name);
  if (member) return { kind: 'member', member };
  if (value.name === 'null') return { kind: 'null' };
  return value.name === 'now' ? { kind: 'time', time } : { kind: 'word', name: value.name };
}

export function reportUnbound(at: Span, name: string, planning: Planning): undefined {
  const hint =
    didYouMean(name, planning.members.keys()) ||
    ` Bind it above with "as: ${name}", or put it in quotes if it is text.`;
  return planning.diagnostics.error(at, `"${name}" is not in the cast.${hint}`);
}

export function isRow(value: unknown): value is Row {
  return value !== null && typeof value === 'object' && !(value instanceof Date);
}

/** The row's key for a column. A project's command may spell it as Drizzle does: `authorId`. */
export function keyIn(row: Row, column: string): string | undefined {
  if (Object.hasOwn(row, column)) return column;
  return Object.keys(row).find((key) => fold(key) === fold(column));
}

/** A member's value for a column; without a column, its id. A member that is no row is itself. */
export function readMember({ symbol, table, value }: Member, column?: string): unknown {
  if (value === null) throw new Error(`${symbol} is null: its command returned nothing.`);
  if (!isRow(value)) return value;
  const [only, second] = table ? keyOf(table) : [];
  const name = column ?? (only && !second ? only.name : 'id');
  const key = keyIn(value, name);
  if (key !== undefined) return value[key];
  throw new Error(`${symbol} has no "${name}". It has ${Object.keys(value).join(', ')}.`);
}
