import { interpolate, type Values } from '../demo/interpolate.js';
import { tokensOf } from './sql-text.js';

/** NUL cannot occur in SQL, so it can mark where a value stood. */
const MARK = '\0';

/** Turns a query's placeholders into bound parameters, whether they stand bare or in a string. */
export function bindSql(query: string, values: Values): { sql: string; params: string[] } {
  const found: string[] = [];
  const marked = interpolate(query, values, (value) => {
    found.push(value);
    return MARK;
  });
  const params: string[] = [];
  const next = (): string => found.shift() ?? '';
  const bind = (value: string): string => `$${params.push(value)}`;
  const pieces = Array.from(tokensOf(marked), ({ kind, text }) => {
    if (!text.includes(MARK)) return text;
    if (kind === 'code') return bind(next());
    if (kind !== 'string') {
      found.splice(0, text.split(MARK).length - 1);
      return text.replaceAll(MARK, '');
    }
    const [, quote, body] = /^('|\$[^$]*\$)(.*)\1$/s.exec(text) ?? [];
    // Postgres is left to read the escapes of E'...', and to refuse a string that is not closed.
    if (body === undefined) return `(${text.replaceAll(MARK, () => `' || ${bind(next())} || E'`)})`;
    return bind((quote === "'" ? body.replaceAll("''", "'") : body).replaceAll(MARK, next));
  });
  return { sql: pieces.join(''), params };
}
