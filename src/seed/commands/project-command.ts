import type { ZodType } from 'zod';
import { didYouMean } from '../../support/suggest.js';
import { atSimulatedTime } from '../clock/simulated-date.js';
import type { Call, Given, Meaning } from '../runner/call.js';
import type { Plain } from '../runner/member.js';
import type { Argument } from '../language/syntax.js';
import { isRow, meaningOf, reportUnbound } from '../runner/cast.js';
import type { Session } from '../runner/session.js';
import type { Action } from '../runner/step.js';
import { contextFor } from './context.js';
import type { SeedCommand } from './define.js';
import type { Planning } from '../runner/planning.js';

/** Why the schema refuses a value. One that can only tell asynchronously is asked when it runs. */
export function objection(schema: ZodType | undefined, value: unknown): string | undefined {
  try {
    return schema?.safeParse(value).error?.issues[0]?.message;
  } catch {
    return undefined;
  }
}

/** A cell of a CSV file is text, which may spell a number, a truth value or a date. */
function cellForms({ text, readAs }: Extract<Plain, { text: string }>): unknown[] {
  if (!readAs) return [];
  if (/^(true|false|yes|no)$/i.test(text)) return [/^[ty]/i.test(text)];
  try {
    const [number, date] = [Number(readAs('number')), readAs('date')];
    if (!Number.isNaN(number)) return [number];
    return /^\d{4}-\d\d-\d\d/.test(date) ? [new Date(date.includes(' ') ? `${date}Z` : date)] : [];
  } catch {
    // It is ambiguous, and so stays text.
    return [];
  }
}

/** The forms in which a command might want a value, the natural one first. */
function formsOf(meaning: Meaning): unknown[] {
  switch (meaning.kind) {
    case 'null':
      return meaning.isBlank ? [null, undefined, ''] : [null];
    case 'boolean':
      return [meaning.value];
    case 'string':
      return [meaning.text, ...cellForms(meaning)];
    case 'number':
      return [
        Number(meaning.text),
        ...(/^[+-]?\d+$/.test(meaning.text) ? [BigInt(meaning.text)] : []),
      ];
    case 'later': {
      const value = meaning.get();
      return [...formsOf(value), ...(value.kind === 'number' ? [value.text] : [])];
    }
    case 'time':
      return [new Date(meaning.time), new Date(meaning.time).toISOString()];
    case 'member': {
      const { value, symbol } = meaning.member;
      return [value, symbol, ...(isRow(value) && 'id' in value ? [value.id] : [])];
    }
    case 'word':
      return [meaning.name];
  }
}

function formFor(schema: ZodType | undefined, meaning: Meaning): unknown {
  const forms = formsOf(meaning);
  return forms[
    Math.max(
      0,
      forms.findIndex((form) => objection(schema, form) === undefined),
    )
  ];
}

/** Whether the schema keeps keys that it does not name, in the terms of Zod 4 or Zod 3. */
function takesAnyKey({ args }: SeedCommand): boolean {
  const definition = args?._def as { catchall?: ZodType; unknownKeys?: string } | undefined;
  if (!definition || definition.unknownKeys === 'passthrough') return true;
  const { catchall } = definition;
  return catchall !== undefined && ['', 0, true].some((v) => objection(catchall, v) === undefined);
}

/** A symbol that nothing binds is a word, as in DemoGen, but only where a word is all that fits. */
function checkWord(name: string, at: Given, schema: ZodType | undefined, planning: Planning): void {
  if (objection(schema, name) !== undefined || objection(schema, {}) === undefined) {
    reportUnbound(at, name, planning);
  } else if (objection(schema, `not ${name}`) === undefined) {
    const hint = didYouMean(name, planning.members.keys());
    planning.diagnostics.warn(at, `"${name}" is not in the cast, and is passed as text.${hint}`);
  }
}

function checkArgument(
  command: SeedCommand,
  argument: Argument<Given>,
  planning: Planning,
): Meaning {
  const { key, value } = argument;
  const shape: Record<string, ZodType> = command.args?.shape ?? {};
  const schema = Object.hasOwn(shape, key) ? shape[key] : undefined;
  const meaning = meaningOf(value, planning);
  if (!schema && !takesAnyKey(command)) {
    const keys = Object.keys(shape);
    const hint = didYouMean(key, keys) || ` It takes ${keys.join(', ') || 'none'}.`;
    planning.diagnostics.error(argument, `${command.name} has no argument "${key}".${hint}`);
  } else if (meaning.kind === 'word') {
    checkWord(meaning.name, value, schema, planning);
  } else if (meaning.kind !== 'member' && meaning.kind !== 'later') {
    const problem = objection(schema, formFor(schema, meaning));
    if (problem) planning.diagnostics.error(value, `${key} of ${command.name}: ${problem}`);
  }
  return meaning;
}

async function parseArguments(
  command: SeedCommand,
  meanings: Map<string, Meaning>,
): Promise<Record<string, unknown>> {
  const given = Object.fromEntries(
    [...meanings].map(([key, meaning]) => [key, formFor(command.args?.shape[key], meaning)]),
  );
  const result = await command.args?.safeParseAsync(given);
  if (!result?.error) return result?.data ?? given;
  const issues = result.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join('.')}: ${message}` : message,
  );
  throw new Error(issues.join('; '));
}

/** A command that catches a database error and carries on has still ended the transaction. */
async function checkTransaction(session: Session): Promise<void> {
  await session.query('select').catch(() => {
    const advice = 'Wrap a query that may fail in sql.savepoint() or db.transaction().';
    throw new Error(`one of its queries failed, and it went on. ${advice}`);
  });
}

export function planProjectCommand(command: SeedCommand, call: Call, planning: Planning): Action {
  const { time } = planning;
  const shape: Record<string, ZodType> = command.args?.shape ?? {};
  const meanings = new Map(call.args.map((a) => [a.key, checkArgument(command, a, planning)]));
  if (call.symbol && shape.as) meanings.set('as', { kind: 'string', text: call.symbol });
  const missing = Object.keys(shape).filter(
    (key) => !meanings.has(key) && objection(shape[key], undefined) !== undefined,
  );
  if (missing.length > 0)
    planning.diagnostics.error(call, `${command.name} needs ${missing.join(', ')}.`);

  return {
    async run(session) {
      const context = await contextFor(session, time);
      const result = await atSimulatedTime(time, async () =>
        command.run(await parseArguments(command, meanings), context),
      );
      await checkTransaction(session);
      if (call.symbol && result == null) {
        session.diagnostics.warn(call, `${call.name} returned nothing, so ${call.symbol} is null.`);
      }
      // Drizzle and postgres.js both answer an insert with a list of its one row.
      const isOneRow = Array.isArray(result) && result.length === 1 && isRow(result[0]);
      return { value: isOneRow ? result[0] : result };
    },
  };
}
