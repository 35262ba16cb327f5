import type { Column, Table } from '../../database/catalog/table.js';
import type { Parameters } from '../../database/values.js';
import type { Pass } from '../language/diagnostics.js';

/** How a cell of a CSV file reads as a number or a date. It throws where that is ambiguous. */
export type ReadAs = (kind: 'number' | 'integer' | 'date') => string;

/** A value that depends on nothing further. */
export type Plain =
  /** `isBlank`: an empty cell of a CSV file. */
  | { kind: 'null'; isBlank?: true }
  | { kind: 'boolean'; value: boolean }
  | { kind: 'string' | 'number'; text: string; readAs?: ReadAs }
  | { kind: 'time'; time: number };

/** One binding of a symbol. Planning makes it, and running fills in its value. */
export interface Member {
  /** Empty for a row without `as:`, which a `fake_` row may still refer to. */
  symbol: string;
  /** Known when a table command binds it. */
  table?: Table;
  value?: unknown;
  /** When its row was created. One that was found has always been there. */
  since?: number;
  /** What the script gave its row. */
  cells?: Cells;
  /** The pass of a loop that made it. */
  pass?: Pass;
  /** A `fake_` row refers to it. */
  isParent?: boolean;
  /** Tells it from other members, before its row has an id. */
  mark?: number;
  /** Of a `repeat`'s name: the number of the pass. */
  counter?: number;
  /** Of a row of a CSV file: `products.csv:7`. */
  origin?: string;
  /** Of a row of a CSV file. Throws what to tell the author. */
  readCell?(column: string | undefined): Plain;
}

/** A value for a column: its text, or how to get it once the script runs. */
export type Cell =
  | string
  | null
  /** A cast member's value for a column, or its id. */
  | { member: Member; column?: Column }
  /** Worked out from cast members, once their rows have been written. */
  | { members: Member[]; compute(): string | null }
  /** SQL made from the column's own default. */
  | { expression(parameters: Parameters): string };

export type Cells = Map<Column, Cell>;
