/** How values are written for a column. Domains count as their base type. */
export type Family =
  'timestamp' | 'date' | 'time' | 'json' | 'uuid' | 'text' | 'number' | 'boolean' | 'other';

export interface Column {
  name: string;
  /** Quoted, for SQL. */
  id: string;
  /** As Postgres prints it: `character varying(150)`. */
  type: string;
  /** For an array, that of its elements. */
  family: Family;
  /** The type's own name, past domains and arrays: `int4`, `inet`. */
  base: string;
  isArray: boolean;
  /** The most characters, or for a timestamp the most digits after the second. */
  size?: number;
  /** An enum's, or the texts that a CHECK lists. */
  labels?: string[];
  /** Of a range type: the type of its ends. */
  rangeOf?: string;
  notNull: boolean;
  /** The SQL of its default. */
  default?: string;
  /** Computed from other columns; never written. */
  generated: boolean;
  /** The sequence behind a serial or identity column, quoted for SQL. */
  sequence?: string;
}

export interface ForeignKey {
  name: string;
  table: Table;
  columns: Column[];
  target: Table;
  targetColumns: Column[];
  /** The row outlives its target: the database sets the key to null or to its default. */
  survivesDelete: boolean;
  /** The oids of the partitions that have this key, where the table itself does not. */
  partitions?: number[];
}

/** A rule on a table's rows, by the name under which an error reports it. */
export interface Constraint {
  /** `unique` takes in the primary key, and unique indexes of every sort. */
  kind: 'check' | 'unique' | 'exclusion' | 'partition';
  name: string;
  /** All that it reads. */
  columns: Column[];
  /** As Postgres prints it: `price > 0`, `(lower(email)) WHERE active`. */
  sql: string;
  /** Of a unique index: it has a WHERE. */
  isPartial?: boolean;
}

export interface Table {
  schema: string;
  name: string;
  /** Whether the search path finds it without its schema. */
  visible: boolean;
  /** For messages: with its schema where that is needed. */
  label: string;
  /** Quoted and qualified, for SQL. */
  id: string;
  columns: Column[];
  primaryKey: Column[];
  /** Those that hold for every row, and are made of plain columns. */
  uniqueKeys: Column[][];
  constraints: Constraint[];
  foreignKeys: ForeignKey[];
  referencedBy: ForeignKey[];
  /** A write may run code that reads or writes other rows: a trigger, a rule, a policy, a function. */
  runsCode: boolean;
  /** Some constraint on it is checked only when the transaction ends. */
  defersChecks: boolean;
  comment?: string;
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The columns that tell rows apart: the primary key, or else a unique key without nulls. */
export function keyOf(table: Table): Column[] {
  if (table.primaryKey.length > 0) return table.primaryKey;
  return table.uniqueKeys.find((key) => key.every((column) => column.notNull)) ?? [];
}

export function namesOf(columns: Column[]): string {
  return columns.map((column) => column.name).join(', ');
}

export function idsOf(columns: Column[]): string {
  return columns.map((column) => column.id).join(', ');
}
