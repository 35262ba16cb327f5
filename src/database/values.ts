import type { ISql, Sql } from 'postgres';
import { rememberLast } from '../support/remember-last.js';

export type Row = Record<string, unknown>;
type Parse = (text: string) => unknown;

/** A parameter of this type is plain text, which Postgres reads as whatever its place calls for. */
const UNKNOWN = 705;
const TEXT_ARRAY = 1009;

/** Binds text as it is. Left alone, postgres.js would encode a JSON column's text once more. */
export function untyped(sql: ISql, text: string | null): never {
  return sql.typed(text, UNKNOWN) as never;
}

/** The parameters of one statement. */
export class Parameters {
  readonly values: (string | null)[] = [];

  /** Answers with the placeholder. */
  bind(value: string | null): string {
    return `$${this.values.push(value)}`;
  }
}

const TIMESTAMP = /^(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d)(?:\.(\d+))?(?:\+00)?$/;

/** Sessions run in UTC. `infinity`, and years that ISO 8601 lacks, stay as Postgres writes them. */
const isoTimestamp = rememberLast((text: string): string => {
  const [, date, time, fraction = ''] = TIMESTAMP.exec(text) ?? [];
  return date ? `${date}T${time}.${fraction.padEnd(3, '0')}Z` : text;
});

const asText: Parse = (text) => text;
const safeInteger: Parse = (text) => (Number.isSafeInteger(+text) ? +text : text);
const finiteNumber: Parse = (text) => (Number.isFinite(+text) ? +text : text);

/** By the type's oid and its array's: where the driver's own reading loses digits or is not JSON. */
const LOSSLESS: [scalar: number, array: number, parse: Parse][] = [
  [17, 1001, asText], // bytea
  [20, 1016, safeInteger], // bigint
  [700, 1021, finiteNumber], // real
  [701, 1022, finiteNumber], // double precision
  [1082, 1182, asText], // date
  [1114, 1115, isoTimestamp], // timestamp
  [1184, 1185, isoTimestamp], // timestamptz
];

function mapElements(value: unknown, parse: Parse): unknown {
  if (Array.isArray(value)) return value.map((element) => mapElements(element, parse));
  return typeof value === 'string' ? parse(value) : value;
}

/** For a query's `.parsers()`: rows come back as JSON-friendly values that lose nothing. */
export function losslessParsers(client: Sql): Record<number, Parse> {
  const parseArray = client.options.parsers[TEXT_ARRAY] as Parse;
  return Object.fromEntries(
    LOSSLESS.flatMap(([scalar, array, parse]) => [
      [scalar, parse],
      [array, (text: string) => mapElements(parseArray(text), parse)],
    ]),
  );
}

/** The settings under which Postgres writes values as `losslessParsers` reads them. */
export const STEADY_SETTINGS = `set local timezone = 'UTC'; set local datestyle = 'ISO';
  set local extra_float_digits = 3; set local bytea_output = 'hex'`;
