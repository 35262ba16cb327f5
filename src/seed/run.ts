import path from 'node:path';
import type { ISql, Sql } from 'postgres';
import { ShowrunnerError } from '../support/errors.js';
import type { Problem, Source } from '../support/problems.js';
import { readSource } from '../support/read-text.js';
import { inRange } from './clock/clock.js';
import { parseInstant } from './clock/instant.js';
import { realTimesOf } from './clock/real-times.js';
import { Zone } from './clock/zone.js';
import type { SeedCommand } from './commands/define.js';
import { loadCommands } from './commands/load.js';
import { hashPasswords } from './commands/passwords.js';
import type { Database } from '../database/database.js';
import { serverAt } from '../database/postgres-server.js';
import { NOTHING_WRITTEN } from './language/diagnostics.js';
import { SEED_LIMITS } from './language/limits.js';
import { readScript } from './language/parse.js';
import { Fakes } from './fake/faker.js';
import { loadFiles, type Folders } from './loops/files.js';
import { isRow } from './runner/cast.js';
import { executeSteps } from './runner/execute.js';
import { planSteps } from './runner/plan.js';
import { Session } from './runner/session.js';
import { timelineOf, type TimelineEntry } from './runner/timeline.js';
import { inSeedTransaction } from './runner/transaction.js';
import { Catalog } from '../database/catalog/catalog.js';

export interface SeedOptions {
  /** The script's text. Give this or `file`. */
  script?: string;
  /** The path of a .dgen file. */
  file?: string;
  /** A script that has been read already, with a name for errors. */
  source?: Source;

  databaseUrl?: string;
  /** In place of `databaseUrl`. It stays open. */
  database?: Database;
  /** Lets `databaseUrl` lead to another machine. */
  allowRemote?: boolean;
  /** Where the clock starts: by default, at the real time. */
  now?: string | Date;
  /** The clock's zone: by default, UTC. */
  timezone?: string;
  /** Runs the whole script, then rolls it back. */
  dryRun?: boolean;
  /** The project's own commands, and folders of them. */
  commands?: readonly (string | SeedCommand)[];
  /** The locale of `fake` values: by default, `en`. */
  locale?: string;
  /** Where `csv("…")` looks: by default, beside `file` and within the working directory. */
  folders?: Folders;
  /** What an earlier seed has bound, for this one to refer to. */
  earlier?: { cast: Record<string, unknown>; tables: Record<string, string> };
  /** Hears the share of the commands that has run, once a run turns out to be long. */
  onProgress?(fraction: number): void;
  signal?: AbortSignal;
}

export interface SeedResult {
  startedAt: Date;
  /** Where the script left the clock. */
  now: Date;
  timezone: string;
  /** What each `as:` bound: for a table command, the row as the script left it. */
  cast: Record<string, Record<string, unknown>>;
  /** The table of each symbol that a table command bound. */
  tables: Record<string, string>;
  timeline: TimelineEntry[];
  warnings: Problem[];
  dryRun: boolean;
}

async function sourceOf({ script, file, source }: SeedOptions): Promise<string | Source> {
  const [given, ...more] = [script, file, source].filter((option) => option !== undefined);
  if (given === undefined || more.length > 0) {
    throw new ShowrunnerError('USAGE', 'runSeed takes either script or file.');
  }
  return file === undefined ? given : readSource(file, { maxBytes: SEED_LIMITS.fileBytes });
}

function startOf(now: string | Date = new Date(), zone: Zone): number {
  const date = typeof now === 'string' ? parseInstant(now, zone.name) : now;
  try {
    return inRange(date.getTime());
  } catch {
    throw new ShowrunnerError('USAGE', 'The clock must start at a time in the years 1 to 9999.');
  }
}

function databaseOf({ database, databaseUrl, allowRemote }: SeedOptions): Database {
  if (database) return database;
  if (databaseUrl) return serverAt(databaseUrl, { allowRemote });
  throw new ShowrunnerError('USAGE', 'runSeed needs a databaseUrl.');
}

/** Checks a whole script against the database, then runs it in one transaction. */
export async function runSeed(options: SeedOptions): Promise<SeedResult> {
  const { dryRun = false, signal } = options;
  const zone = new Zone(options.timezone ?? 'UTC');
  const start = startOf(options.now, zone);
  const database = databaseOf(options);
  const script = readScript(await sourceOf(options));
  const { diagnostics } = script;
  const commands = await loadCommands(options.commands ?? []);
  await hashPasswords(script.hashes, diagnostics, signal);
  const beside = path.dirname(options.file ?? '.');
  const files = await loadFiles(script, options.folders ?? { script: beside, project: '.' });
  const fakes = script.fakes ? await new Fakes().load(options.locale) : new Fakes();

  const run = async (client: Sql, sql: ISql): Promise<SeedResult> => {
    const catalog = await Catalog.read(sql);
    const { cast = {}, tables: earlierTables = {} } = options.earlier ?? {};
    const earlier = Object.entries(cast).map(([symbol, value]) => {
      const table = catalog.tables.find(({ label }) => label === earlierTables[symbol]);
      return { symbol, table, value: isRow(value) ? { ...value } : value };
    });
    const planning = { catalog, zone, fakes, files, earlier, time: start };
    const { steps, endTime } = await planSteps(script, commands, planning, signal);
    diagnostics.throwIfFailed(NOTHING_WRITTEN);

    const session = new Session(client, sql, catalog, zone, diagnostics, fakes);
    // A project's command may call app code that inserts on a connection of its own, which would
    // wait for ever on a sequence that this transaction holds.
    const mayCallApp = !database.embedded && steps.some(({ call }) => commands.has(call.name));
    if (dryRun || !mayCallApp) await session.sequences.holdFor(steps);
    for (const { symbol, value } of earlier) session.cast[symbol] = value;
    await realTimesOf(session).prepare(steps, start);
    const counts = await executeSteps(session, steps, options.onProgress);

    const tables: SeedResult['tables'] = {};
    const bound = Object.create(null) as SeedResult['cast'];
    for (const { member } of steps) {
      if (!member?.symbol) continue;
      bound[member.symbol] = session.cast[member.symbol] as SeedResult['cast'][string];
      if (member.table) tables[member.symbol] = member.table.label;
      else delete tables[member.symbol];
    }
    return {
      startedAt: new Date(start),
      now: new Date(endTime),
      timezone: zone.name,
      cast: { ...bound },
      tables,
      timeline: timelineOf(diagnostics.source, steps, counts, session.cast),
      warnings: diagnostics.warnings,
      dryRun,
    };
  };
  return inSeedTransaction(database, { dryRun, signal }, run).catch((error: unknown) => {
    // What is wrong with the script is worth knowing even when the database does not answer.
    diagnostics.throwIfFailed(NOTHING_WRITTEN);
    throw error;
  });
}
