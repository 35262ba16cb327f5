import { didYouMean } from '../../support/suggest.js';
import { splitSql, type SqlStatement } from '../../database/sql-text.js';
import { Parameters } from '../../database/values.js';
import type { Call, Given, Meaning } from '../runner/call.js';
import { meaningOf, readMember, reportUnbound } from '../runner/cast.js';
import type { Rows } from '../runner/session.js';
import type { Action } from '../runner/step.js';
import { textOf } from '../tables/encode.js';
import type { Planning } from '../runner/planning.js';

const ENDS_TRANSACTION =
  /^(begin|start|commit|end|abort|prepare\s+transaction|rollback(?!.*\bto\b))\b/s;
const STREAMS = /^copy\b.*\bstd(in|out)\b/s;

function placeholder(meaning: Meaning, column: string | undefined, parameters: Parameters): string {
  switch (meaning.kind) {
    case 'later':
      return placeholder(meaning.get(), column, parameters);
    case 'time':
      return `${parameters.bind(new Date(meaning.time).toISOString())}::timestamptz`;
    case 'member':
      return parameters.bind(textOf(readMember(meaning.member, column)));
    case 'boolean':
      return `${parameters.bind(String(meaning.value))}::boolean`;
    default:
      return parameters.bind('text' in meaning ? meaning.text : null);
  }
}

/** A parameter is an argument of the call, or else a cast member, or else `:now`. */
function lookUp(
  names: string[],
  call: Call,
  query: Given,
  planning: Planning,
): Map<string, Meaning> {
  const meanings = new Map<string, Meaning>();
  const args = call.args.filter(({ value }) => value !== query);
  for (const argument of args) {
    const { key, value } = argument;
    const meaning = meaningOf(value, planning);
    meanings.set(key, meaning);
    if (meaning.kind === 'word') reportUnbound(value, meaning.name, planning);
    if (names.includes(key)) continue;
    planning.diagnostics.error(argument, `the query has no :${key}.${didYouMean(key, names)}`);
  }
  for (const name of names.filter((known) => !meanings.has(known))) {
    const meaning = meaningOf({ ...query, kind: 'symbol', name }, planning);
    meanings.set(name, meaning);
    if (meaning.kind !== 'word') continue;
    const hint = didYouMean(name, planning.members.keys()) || ` Add ${name}: and its value.`;
    planning.diagnostics.error(query, `the query's :${name} has no value.${hint}`);
  }
  return meanings;
}

function problemWith(statements: SqlStatement[]): string | undefined {
  const has = (pattern: RegExp): boolean => statements.some(({ outline }) => pattern.test(outline));
  if (statements.length === 0) return 'the query is empty.';
  if (has(ENDS_TRANSACTION)) return 'a script is one transaction, which it cannot begin or end.';
  if (has(STREAMS)) return 'a script cannot COPY from STDIN or to STDOUT. Use insert.';
  return undefined;
}

/** `sql {query: "update posts set views = :views where id = :post" views: 120 post: launch}` */
export function planSql(call: Call, planning: Planning): Action | undefined {
  const query = call.args.find(({ key }) => key === 'query')?.value;
  if (query?.kind === 'meant' || (query?.kind === 'string' && query.isComputed)) {
    const problem =
      'write the query in quotes, and pass values to it: query: "… = :name" name: VALUE.';
    return planning.diagnostics.error(query, problem);
  }
  if (query?.kind !== 'string') {
    return planning.diagnostics.error(query ?? call, 'sql needs query: "…".');
  }
  const statements = splitSql(query.text);
  const problem = problemWith(statements);
  if (problem) return planning.diagnostics.error(query, problem);
  const names = statements.flatMap((s) => s.parameters.map((name) => name.split('.')[0] ?? ''));
  const meanings = lookUp(names, call, query, planning);

  return {
    async run(session) {
      let rows: Rows | undefined;
      for (const { pieces, parameters: written } of statements) {
        const parameters = new Parameters();
        const parts = written.map((parameter, index) => {
          const [name = '', column] = parameter.split('.');
          return pieces[index] + placeholder(meanings.get(name) as Meaning, column, parameters);
        });
        rows = await session.query(parts.join('') + pieces.at(-1), parameters, { once: true });
      }
      if (call.symbol && !rows?.[0]) throw new Error(`it gave no row for "as: ${call.symbol}".`);
      return { value: rows?.[0], rows: rows?.count ?? undefined };
    },
  };
}
