import { readInstant } from '../clock/instant.js';
import type { Zone } from '../clock/zone.js';
import type { Plain } from '../runner/member.js';
import { rememberLast } from '../../support/remember-last.js';
import type { Column } from '../../database/catalog/table.js';

const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;
const ENDS_IN_OFFSET = /:\d\d(\.\d+)?\s*[+-]\d\d(:?\d\d)?$/;

const isoText = rememberLast((time: number) => new Date(time).toISOString());

function arrayLiteral(items: unknown[], column?: Column): string {
  const elements = items.map((item) => {
    if (Array.isArray(item)) return arrayLiteral(item, column);
    const text = column?.family === 'json' ? JSON.stringify(item) : textOf(item);
    return item === null || text === null ? 'NULL' : `"${text.replace(/["\\]/g, '\\$&')}"`;
  });
  return `{${elements.join(',')}}`;
}

/** A cast value as Postgres reads it, in a column or where the type is not known. */
export function textOf(value: unknown, column?: Column): string | null {
  if (value === null || value === undefined) return null;
  if (column?.family === 'json' && !column.isArray) return JSON.stringify(value);
  if (typeof value !== 'object') return String(value);
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return `\\x${Buffer.from(value).toString('hex')}`;
  return Array.isArray(value) ? arrayLiteral(value, column) : JSON.stringify(value);
}

/** An instant, for any column. One without a time zone ignores the Z, and so holds UTC. */
export function timeText(time: number, column: Column, zone: Zone): string {
  if (column.family === 'date') return zone.wallText(time).slice(0, 10);
  if (column.family === 'time') return zone.wallText(time).slice(11);
  // Postgres would round to the column's precision, which can put a row in the future.
  const unit = column.family === 'timestamp' ? 10 ** Math.max(0, 3 - (column.size ?? 3)) : 1;
  const text = isoText(Math.floor(time / unit) * unit);
  return column.family === 'json' ? `"${text}"` : text;
}

function numberText(text: string, { family }: Column): string {
  if (family !== 'json') return text;
  // JSON has no plus sign and no leading zeros.
  return text
    .replace(/^\+/, '')
    .replace(/^(-?)0*(?=\d)/, '$1')
    .replace(/^(-?)\./, (_, sign) => `${sign}0.`);
}

/** A JSON list becomes an array; a time without an offset is read in the script's zone. */
function stringText(text: string, column: Column, zone: Zone): string {
  if (column.isArray && /^\s*\[/.test(text)) {
    // Numbers go through as text, which keeps all their digits.
    const quote = (token: string): string => (token[0] === '"' ? token : `"${token}"`);
    try {
      const json = column.family === 'json' ? text : text.replace(STRING_OR_NUMBER, quote);
      return arrayLiteral(JSON.parse(json) as unknown[], column);
    } catch {
      // Postgres has its own syntax with brackets, and its own message when that fails too.
      return text;
    }
  }
  if (column.family !== 'timestamp' || column.isArray) return text;
  if (zone.name === 'UTC' && !ENDS_IN_OFFSET.test(text)) return text;
  return readInstant(text.replace(/ (?=[+-][\d:]+$)/, ''), zone.name)?.toString() ?? text;
}

/** A value of the script as Postgres reads it in a column. Throws where a CSV cell is ambiguous. */
export function plainText(value: Plain, column: Column, zone: Zone): string | null {
  switch (value.kind) {
    case 'null':
      return null;
    case 'boolean':
      return String(value.value);
    case 'time':
      return timeText(value.time, column, zone);
    case 'number':
      return numberText(value.text, column);
    case 'string': {
      const { family, isArray } = column;
      const kind = /^int\d$/.test(column.base)
        ? 'integer'
        : family === 'timestamp'
          ? 'date'
          : family;
      const isSpelt = !isArray && (kind === 'date' || kind === 'number' || kind === 'integer');
      return stringText((isSpelt && value.readAs?.(kind)) || value.text, column, zone);
    }
  }
}
