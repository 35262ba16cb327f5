import { keyOf, namesOf, type Column, type Table } from '../../database/catalog/table.js';
import { didYouMean } from '../../support/suggest.js';
import { jsonValue } from '../../support/wording.js';
import type { Later, Meaning } from '../runner/call.js';
import type { Member, Plain } from '../runner/member.js';
import { readMember } from '../runner/cast.js';
import { columnFor, keysOf } from '../schema/fields.js';
import { digitsOf } from './between.js';

/** A value from a row or from Faker, as if the script had written it. */
export function plainOf(value: unknown, column?: Column): Plain {
  if (value === null || value === undefined) return { kind: 'null' };
  if (typeof value === 'boolean') return { kind: 'boolean', value };
  if (value instanceof Date) return { kind: 'time', time: value.getTime() };
  if (typeof value === 'object') return { kind: 'string', text: JSON.stringify(value, jsonValue) };
  const text = String(value);
  const time = column?.family === 'timestamp' ? Date.parse(text) : NaN;
  if (!Number.isNaN(time)) return { kind: 'time', time };
  return {
    kind: typeof value !== 'string' || column?.family === 'number' ? 'number' : 'string',
    text,
  };
}

function columnIn(table: Table, name: string | undefined): Column | undefined {
  if (name === undefined) return keyOf(table).length === 1 ? keyOf(table)[0] : undefined;
  const column = columnFor(table, name);
  if (column) return column;
  const hint = didYouMean(name, keysOf(table)) || ` It has ${namesOf(table.columns)}.`;
  throw new Error(`${table.label} has no column "${name}".${hint}`);
}

/** `SYMBOL.COLUMN`; without a column, the member's id. Throws what to tell the author. */
export function columnMeaning(member: Member, name?: string): Plain | Later {
  if (member.readCell) return member.readCell(name);
  if (member.counter) throw new Error(`${member.symbol} is the number of the pass, and no row.`);
  const column = member.table && columnIn(member.table, name);
  const get = (early = false): Plain => {
    if (!early) return plainOf(readMember(member, column?.name ?? name), column);
    const cell = column && member.cells?.get(column);
    if (typeof cell === 'string') return plainOf(cell, column);
    throw new Error(
      `a count or the clock needs its value before the script runs, and ${member.symbol}.${name ?? 'id'} is not known by then. Give that column in the command that adds the row.`,
    );
  };
  return { kind: 'later', members: [member], column, get };
}

/** For a count or the clock, which cannot wait for the script to run. NaN for what is no number. */
export function numberNow(meaning: Meaning): number {
  if (meaning.kind === 'member' || meaning.kind === 'word') return NaN;
  const value = meaning.kind === 'later' ? meaning.get(true) : meaning;
  return value.kind === 'string' && !value.readAs ? NaN : Number(digitsOf(value));
}
