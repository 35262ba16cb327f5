import { MASK, isCredential, looksRandom, maskCredentials } from './credentials.js';

type Change = (text: string, name: string) => string;

/** What a cell is called. In a table of settings, the row itself says what its value is. */
export function labelOf(row: { key?: unknown; name?: unknown }, column: string): string {
  const setting = row.key ?? row.name;
  return column === 'value' && typeof setting === 'string' ? setting : column;
}

/** Applies `change` to each text in a row, with the name of its column or JSON key. */
function mapCells(value: unknown, name: string, change: Change): unknown {
  if (typeof value === 'string') return change(value, name);
  if (value === null || typeof value !== 'object' || value instanceof Date) return value;
  if (value instanceof Uint8Array) {
    const hex = Buffer.from(value).toString('hex');
    return change(hex, name) === hex ? value : MASK;
  }
  if (Array.isArray(value)) return value.map((item) => mapCells(item, name, change));
  return Object.fromEntries(
    Object.entries(value).map(([column, cell]) => [
      column,
      mapCells(cell, labelOf(value, column), change),
    ]),
  );
}

/** A copy of a row or a cell for showing: without password hashes, salts, tokens and keys. */
export function maskRow(value: unknown, name = ''): unknown {
  return mapCells(value, name, (text, column) =>
    isCredential(column, text) ? MASK : maskCredentials(text),
  );
}

/** The credentials in some rows that would be recognised anywhere, unlike the password "password". */
export function credentialsIn(rows: unknown): string[] {
  const found: string[] = [];
  mapCells(rows, '', (text, column) => {
    if (isCredential(column, text) && looksRandom(text)) found.push(text);
    return text;
  });
  return found;
}
