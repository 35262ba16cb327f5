import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { ShowrunnerError, messageOf, systemCode } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';
import { importUserModule } from '../load-module.js';
import { CLOCK_COMMANDS } from './clock-commands.js';
import type { SeedCommand } from './define.js';

const MODULE = /\.[cm]?[jt]s$/;
const NOT_A_COMMAND = /^[._]|\.(d|test|spec)\.\w+$/;

function invalid(origin: string, problem: string, cause?: unknown): ShowrunnerError {
  return new ShowrunnerError('CONFIG_INVALID', `${origin}: ${problem}`, { cause });
}

function check(value: unknown, origin: string): SeedCommand {
  const { name, args, run } = (value ?? {}) as Partial<SeedCommand>;
  if (typeof name !== 'string' || typeof run !== 'function') {
    throw invalid(
      origin,
      'expected defineCommand({name, description, args, run}), or a list of them.',
    );
  }
  if (!/^\p{L}[\p{L}\p{N}_]*$/u.test(name) || CLOCK_COMMANDS.includes(name)) {
    throw invalid(origin, `a script could not call "${name}". Choose a name such as add_invoice.`);
  }
  if (args !== undefined && typeof args?.shape !== 'object') {
    throw invalid(origin, `the args of ${name} must be a z.object({…}).`);
  }
  return value as SeedCommand;
}

async function filesIn(folder: string): Promise<string[]> {
  try {
    const names = (await readdir(folder)).filter((n) => MODULE.test(n) && !NOT_A_COMMAND.test(n));
    return names.sort().map((name) => path.resolve(folder, name));
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return [];
    throw invalid(folder, `cannot read this folder of commands: ${messageOf(error)}`, error);
  }
}

/** Reads the commands of each folder. A file without a default export is taken for a helper. */
export async function loadCommands(
  sources: readonly (string | SeedCommand)[],
): Promise<Map<string, SeedCommand>> {
  const commands = new Map<string, SeedCommand>();
  const origins = new Map<string, string>();
  const add = (value: unknown, origin: string): void => {
    const command = check(value, origin);
    const other = origins.get(command.name);
    if (other && commands.get(command.name) !== command) {
      throw invalid(origin, `${command.name} is already defined in ${other}. Rename one of them.`);
    }
    commands.set(command.name, command);
    origins.set(command.name, origin);
  };

  for (const source of sources) {
    if (typeof source !== 'string') {
      add(source, 'the commands option');
      continue;
    }
    for (const file of await filesIn(source)) {
      const origin = shownPath(process.cwd(), file);
      const exports = await importUserModule(file).catch((error: unknown) => {
        throw invalid(origin, `cannot load this command: ${messageOf(error)}`, error);
      });
      for (const value of [exports.default ?? []].flat()) add(value, origin);
    }
  }
  return commands;
}
