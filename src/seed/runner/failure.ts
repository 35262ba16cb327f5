import type { PostgresError } from 'postgres';
import { LocatedError } from '../../support/errors.js';
import { lineAt, problemAt, type Source } from '../../support/problems.js';
import { didYouMean } from '../../support/suggest.js';
import { NOTHING_WRITTEN, passText } from '../language/diagnostics.js';
import type { Call, Given } from './call.js';
import type { Argument } from '../language/syntax.js';
import { isRequired } from '../schema/conventions.js';
import { fieldOf } from '../schema/fields.js';
import { namesOf, type Column, type Table } from '../../database/catalog/table.js';
import { isInsertion, type Step } from './step.js';
import { CHECK, databaseError, NOT_NULL, reasonOf } from '../../database/errors.js';

const FOREIGN_KEY = '23503';
const RESTRICT = '23001';
const TOO_LONG = '22001';

function columnOf(table: Table, { key }: Argument<Given>): Column | undefined {
  const { column, references } = fieldOf(table, key);
  return column ?? references[0]?.column;
}

/** The argument that the error is about, as far as the error tells. */
function culprit(call: Call, table: Table, error: PostgresError): Argument<Given> | undefined {
  const name = error.column_name ?? /^Key \("?([^,")]+)/.exec(error.detail ?? '')?.[1];
  return call.args.find((argument) => {
    const column = columnOf(table, argument);
    const text = 'text' in argument.value ? argument.value.text : undefined;
    if (name !== undefined) return column?.name === name;
    if (text === undefined) return false;
    if (error.code === TOO_LONG)
      return column?.family === 'text' && text.length > (column.size ?? Infinity);
    if (error.message.endsWith('type json')) return column?.family === 'json';
    return error.message.includes(`"${text}"`);
  });
}

function adviceFor(step: Step, table: Table, error: PostgresError, at?: Argument<Given>): string {
  if (error.code === NOT_NULL && isInsertion(step)) {
    const missing = table.columns.filter((c) => isRequired(table, c) && !step.work.cells.has(c));
    if (missing.length > 0) return `\nThis row of ${table.label} also needs: ${namesOf(missing)}.`;
  }
  if ([FOREIGN_KEY, RESTRICT].includes(error.code) && step.call.name.startsWith('delete_')) {
    const cascades = step.call.args.some(
      ({ key, value }) => key === 'cascade' && 'value' in value && value.value,
    );
    if (cascades) return `\nRows of ${error.table_name} are in the way. Delete them first.`;
    return `\nRows of ${error.table_name} are in the way. Add cascade: true to delete them too.`;
  }
  if (error.code === CHECK && isInsertion(step) && step.work.fake) {
    const check = table.constraints.find(({ name }) => name === error.constraint_name);
    const refers = table.foreignKeys.some(({ columns }) =>
      columns.some((c) => check?.columns.includes(c)),
    );
    const more = refers ? ', or add more rows to choose from' : '';
    if (check)
      return `\nNo made-up values met ${check.sql}. Give ${namesOf(check.columns)} yourself${more}.`;
  }
  const labels = at && columnOf(table, at)?.labels;
  if (!labels || at.value.kind !== 'string') return '';
  return `\nIt takes ${labels.join(', ')}.${didYouMean(at.value.text, labels)}`;
}

/** An error while a step ran, at its line. */
export function failureAt(
  source: Source,
  step: Step,
  error: unknown,
  known?: string,
): LocatedError {
  const { call } = step;
  const { table } = step.work;
  const cause = databaseError(error);
  const argument = table && cause && culprit(call, table, cause);
  const advice = known ?? (table && cause ? adviceFor(step, table, cause, argument) : '');
  const origin = call.macroUse ? ` (from the macro on line ${lineAt(source, call.start)})` : '';
  // A command may span lines, and the line that it starts on is the one that people look for.
  const isOnFirstLine = argument && lineAt(source, argument.start) === lineAt(source, call.start);
  const { start, end } =
    call.macroUse ?? (isOnFirstLine ? { start: argument.start, end: argument.value.end } : call);
  const message = `${call.name}${origin} failed${passText(source, call.pass)}: ${reasonOf(error)}${advice}`;
  return new LocatedError('SEED_FAILED', [problemAt(source, start, end, message)], {
    footer: NOTHING_WRITTEN,
    cause: error,
  });
}
