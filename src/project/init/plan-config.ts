import path from 'node:path';
import { isLocalUrl, labelOf } from '../../database/url.js';
import { maskSignIns } from '../../support/credentials.js';
import { findConfigFile } from '../load-config.js';
import type { ProjectOptions } from '../project.js';
import { planChange, type Change } from './changes.js';
import { installedScript } from './clients.js';
import type { Clues } from './clues.js';
import { configText, type Settings } from './config-text.js';
import { findDatabases, type FoundDatabase } from './find-database.js';
import { guessApp } from './guess-app.js';

export interface ConfigOptions extends ProjectOptions {
  /** The command that starts the app. */
  command?: string;
  /** Without it, only a database named by `databaseUrl` is adopted. */
  confirm?(question: string): Promise<boolean>;
  onNotice(message: string): void;
}

const PRIVATE_FILE = '.showrunner/database.env';

function appSettings(clues: Clues, options: ConfigOptions): Pick<Settings, 'baseUrl' | 'command'> {
  const guess = guessApp(clues);
  const baseUrl = options.baseUrl ?? (guess && `http://localhost:${guess.port}`);
  const isHere = /^https?:\/\/(localhost|127\.|\[::1\])/i.test(baseUrl ?? '');
  const command = options.command ?? (isHere ? guess?.command : undefined);
  const start = command ? `started by "${command}"` : 'which you start yourself';
  options.onNotice(
    baseUrl
      ? `${guess?.framework ?? 'An'} app at ${maskSignIns(baseUrl)}, ${start}. If that is wrong, edit the config.`
      : 'Found no app here. Set baseUrl and app.command in the config.',
  );
  return { baseUrl, command };
}

/** False for a malformed URL too. */
function isLocal({ url }: FoundDatabase): boolean {
  try {
    return isLocalUrl(url);
  } catch {
    return false;
  }
}

async function chooseDatabase(
  clues: Clues,
  { databaseUrl, confirm, onNotice }: ConfigOptions,
): Promise<FoundDatabase | undefined> {
  const all = findDatabases(clues);
  if (databaseUrl !== undefined) {
    if (!isLocalUrl(databaseUrl)) {
      onNotice(
        `${labelOf(databaseUrl)} is not on this machine. If it is meant for demos, set database.allowRemote.`,
      );
    }
    const known = all.find(({ url, variable }) => url === databaseUrl && variable?.file);
    return known ?? { url: databaseUrl, place: '--database-url' };
  }
  const found = all.find(isLocal);
  const offer = found && `${labelOf(found.url)} (${found.place})`;
  if (offer && (await confirm?.(`Seeds write and delete rows. Let them use ${offer}?`)))
    return found;
  const reason = offer
    ? `${offer} was not adopted`
    : all[0]
      ? `${all[0].place} is not a database on this machine, so it was not adopted`
      : 'Found no Postgres database';
  onNotice(`${reason}. Seeding needs database.url in the config; all else works without it.`);
  return undefined;
}

/** A URL with a password stays out of the config: where it was found, or in a file that git ignores. */
function keepDatabase(
  dir: string,
  { url, variable }: FoundDatabase,
): [Settings['database'], Change[]] {
  if (variable) return [variable, []];
  if (!/\/\/[^/]*:[^/]*@|password=/i.test(url)) return [url, []];
  const line = `DATABASE_URL='${url.trim().replaceAll("'", '%27')}'\n`;
  return [
    { name: 'DATABASE_URL', file: PRIVATE_FILE },
    [
      planChange(dir, '.showrunner/.gitignore', ({ text }) => text || '*\n'),
      planChange(dir, PRIVATE_FILE, () => line, 0o600),
    ],
  ];
}

/** A config that is already there is code of the user's, and is never touched. */
export async function planConfig(clues: Clues, options: ConfigOptions): Promise<Change[]> {
  const { dir } = clues;
  const existing = findConfigFile(dir);
  if (existing) {
    const name = path.basename(existing);
    if (options.baseUrl || options.command || options.databaseUrl || options.sandbox) {
      options.onNotice(`${name} is already there, so the flags do not change it. Edit it instead.`);
    }
    return [planChange(dir, name, ({ text }) => text)];
  }
  const app = appSettings(clues, options);
  const chosen = await chooseDatabase(clues, options);
  const [database, changes] = chosen ? keepDatabase(dir, chosen) : [undefined, []];
  const typed = installedScript(dir) !== undefined;
  const text = configText({ ...app, database, sandbox: options.sandbox, typed });
  return [...changes, planChange(dir, 'showrunner.config.ts', () => text)];
}
