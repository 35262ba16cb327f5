import type { Table } from '../../database/catalog/table.js';
import { didYouMean } from '../../support/suggest.js';
import { CLOCK_COMMANDS } from '../commands/clock-commands.js';
import type { SeedCommand } from '../commands/define.js';
import { planProjectCommand } from '../commands/project-command.js';
import { planSql } from '../commands/sql-command.js';
import { planFake } from '../fake/fake-row.js';
import { planAdd } from '../tables/add.js';
import { planDelete } from '../tables/delete.js';
import { planFind } from '../tables/find.js';
import { planUpdate } from '../tables/update.js';
import type { Call } from './call.js';
import type { Planning } from './planning.js';
import type { Action, Insertion } from './step.js';

export type Plan = (call: Call, planning: Planning) => Insertion | Action | undefined;
type TablePlan = (table: Table, call: Call, planning: Planning) => ReturnType<Plan>;

const TABLE_COMMANDS = new Map<string, TablePlan>([
  ['add', planAdd],
  ['fake', planFake],
  ['update', planUpdate],
  ['delete', planDelete],
  ['find', planFind],
]);

/** What a command's name stands for: a plan for its calls, or the reason why there is none. */
export type Resolved = { plan: Plan; table?: Table; verb?: string } | { problem: string };

export function resolveCommand(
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
    return { table, verb, plan: (call, planning) => planTable(table, call, planning) };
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
      : " Commands are add_, fake_, update_, delete_ or find_ and a table's name, sql, and the project's own.");
  const noTable = planTable ? `, and no table "${noun}"` : '';
  return { problem: `there is no command "${name}"${noTable}.${hint}` };
}
