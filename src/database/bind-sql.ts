import { interpolate, type Values } from '../demo/interpolate.js';

/** NUL cannot occur in SQL, so it can mark where a value stood. */
const MARK = /\0(\d+)\0/g;
const TOKEN = /--[^\n]*|\/\*[^]*?\*\/|"[^"]*"|'(?:[^']|'')*'|\0\d+\0/g;

/** Turns a query's placeholders into bound parameters, whether they stand bare or inside '...'. */
export function bindSql(query: string, values: Values): { sql: string; params: string[] } {
  const found: string[] = [];
  const marked = interpolate(query, values, (value) => `\0${found.push(value) - 1}\0`);
  const params: string[] = [];
  const sql = marked.replace(TOKEN, (token) => {
    if (!token.includes('\0')) return token;
    if (!/^['\0]/.test(token)) return token.replace(MARK, '');
    const literal = token.startsWith("'") ? token.slice(1, -1).replaceAll("''", "'") : token;
    return `$${params.push(literal.replace(MARK, (_mark, index: string) => found[+index] ?? ''))}`;
  });
  return { sql, params };
}
