import { didYouMean } from '../../support/suggest.js';
import { CLOCK_COMMANDS, moveClock } from '../commands/clock-commands.js';
import type { SeedCommand } from '../commands/define.js';
import { planProjectCommand } from '../commands/project-command.js';
import { planSql } from '../commands/sql-command.js';
import type { Call } from '../language/expand.js';
import type { Table } from '../../database/catalog/table.js';
import { planAdd } from '../tables/add.js';
import { planDelete } from '../tables/delete.js';
import { planFind } from '../tables/find.js';
import { planUpdate } from '../tables/update.js';
import type { Action, Insertion, Step } from './step.js';
import type { Planning, Member } from './planning.js';

type Plan = (call: Call, planning: Planning) => Insertion | Action | undefined;
type TablePlan = (table: Table, call: Call, planning: Planning) => ReturnType<Plan>;

const TABLE_COMMANDS = new Map<string, TablePlan>([
  ['add', planAdd],
  ['update', planUpdate],
  ['delete', planDelete],
  ['find', planFind],
]);

/** What a command's name stands for: a plan for its calls, or the reason why there is none. */
type Resolved = { plan: Plan; table?: Table } | { problem: string };

function resolve(
  name: string,
  commands: Map<string, SeedCommand>,
  { catalog }: Planning,
): Resolved {
  const own = commands.get(name);
  if (own) return { plan: (call, planning) => planProjectCommand(own, call, planning) };
  if (name === 'sql') return { plan: planSql };

  const [, verb = '', noun = name] = /^([a-z]+)_(.+)$/.exec(name) ?? [];
  const planTable = TABLE_COMMANDS.get(verb);
  const [table, ...others] = catalog.find(noun);
  if (planTable && table && others.length === 0) {
    return { table, plan: (call, planning) => planTable(table, call, planning) };
  }
  if (planTable && table) {
    const choices = [table, ...others].map(
      (t) => `${verb}_${catalog.commandName(t)} for ${t.label}`,
    );
    return { problem: `"${noun}" could be several tables. Write ${choices.join(', or ')}.` };
  }

  const verbs = planTable ? [verb] : [...TABLE_COMMANDS.keys()];
  const nouns = catalog.tables.map((known) => catalog.commandName(known));
  const tableCommands = verbs.flatMap((known) => nouns.map((other) => `${known}_${other}`));
  const hint =
    didYouMean(name, [...commands.keys(), ...CLOCK_COMMANDS, 'sql', ...tableCommands]) ||
    (catalog.tables.length === 0
      ? ' The database has no tables: run its migrations first.'
      : " Commands are add_, update_, delete_ or find_ and a table's name, sql, and the project's own.");
  const noTable = planTable ? `, and no table "${noun}"` : '';
  return { problem: `there is no command "${name}"${noTable}.${hint}` };
}

/**
 * Checks every call against the schema, the commands and the cast, and works out its time.
 * What is wrong goes to the diagnostics, and then the steps must not be run.
 */
export function planSteps(
  calls: Call[],
  commands: Map<string, SeedCommand>,
  start: Omit<Planning, 'members'>,
): { steps: Step[]; endTime: number } {
  const members = new Map<string, Member>();
  const planning = { ...start, members };
  const resolved = new Map<string, Resolved>();
  const steps: Step[] = [];

  if (calls.length === 0)
    planning.diagnostics.warn({ start: 0, end: 0 }, 'the script has no commands.');
  for (const call of calls) {
    if (planning.diagnostics.isFull) break;
    if (CLOCK_COMMANDS.includes(call.name)) {
      planning.time = moveClock(call, planning);
      continue;
    }
    const command = resolved.get(call.name) ?? resolve(call.name, commands, planning);
    resolved.set(call.name, command);
    if ('problem' in command) planning.diagnostics.error(call, command.problem);
    const { plan, table } = 'plan' in command ? command : {};
    const work = call.broken ? undefined : plan?.(call, planning);
    // Bound even by a call that is wrong, so that one mistake is not reported on every later line.
    const member = call.symbol === undefined ? undefined : { symbol: call.symbol, table };
    if (member) members.set(member.symbol, member);
    if (work) steps.push({ call, time: planning.time, work, member });
  }
  return { steps, endTime: planning.time };
}
