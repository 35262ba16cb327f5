import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { unescape } from 'node:querystring';
import { ShowrunnerError } from '../support/errors.js';
import { httpUrlSchema, type Config } from './config.js';
import { loadConfig } from './load-config.js';

/** The flags that every command takes. Each wins over the config. */
export interface ProjectOptions {
  /** The project's folder. Default: the current one. */
  dir?: string;
  baseUrl?: string;
  databaseUrl?: string;
  /** Put the database back after each run. */
  sandbox?: boolean;
}

/** A user's project. Every path is absolute. */
export interface Project {
  dir: string;
  config: Config;
  demosDir: string;
  seedsDir: string;
  commandDirs: string[];
  /** `.showrunner/`; call `ensureStateDir` before writing there. */
  stateDir: string;
  videosDir: string;
  baseUrl?: string;
  database?: { url?: string; embedded?: boolean; migrations?: string; allowRemote?: boolean };
  sandbox: boolean;
  /** Whether each take starts from the same data, by the sandbox or by `app.reset`. */
  startsClean: boolean;
}

function databaseOf(dir: string, config: Config, flag: string | undefined): Project['database'] {
  const { embedded, migrations, allowRemote } = config.database;
  const url = flag ?? config.database.url;
  if (!url && !embedded) return undefined;
  return {
    url: url || undefined,
    embedded: !url,
    migrations: migrations && path.resolve(dir, migrations),
    allowRemote,
  };
}

function commandDirsOf(dir: string, config: Config): string[] {
  const own = path.join(dir, 'demos', 'commands');
  const named = [config.commands ?? []].flat().map((folder) => path.resolve(dir, folder));
  return [...new Set([...(existsSync(own) ? [own] : []), ...named])];
}

/** Moves a base URL's `user:password@` to `httpCredentials`, so that no address holds it. */
function withSignIn(config: Config, baseUrl: string | undefined): Config {
  const url = baseUrl === undefined ? undefined : new URL(baseUrl);
  if (!url?.username && !url?.password) return { ...config, baseUrl };
  const httpCredentials = { username: unescape(url.username), password: unescape(url.password) };
  url.username = url.password = '';
  return { ...config, baseUrl: url.href, httpCredentials };
}

export async function loadProject(options: ProjectOptions = {}): Promise<Project> {
  const dir = path.resolve(options.dir ?? '.');
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new ShowrunnerError('NOT_FOUND', `The project folder ${dir} does not exist.`);
  }
  if (options.baseUrl !== undefined && !httpUrlSchema.safeParse(options.baseUrl).success) {
    throw new ShowrunnerError('USAGE', 'The base URL must be whole, as in http://localhost:3000.');
  }
  if (options.databaseUrl === '') {
    throw new ShowrunnerError('USAGE', 'The database URL is empty. Is its variable set?');
  }
  const loaded = await loadConfig(dir);
  const config = withSignIn(loaded, options.baseUrl ?? loaded.baseUrl);
  const database = databaseOf(dir, config, options.databaseUrl);
  const sandbox = Boolean(options.sandbox || config.database.sandbox || database?.embedded);
  const stateDir = path.join(dir, '.showrunner');
  return {
    dir,
    config,
    demosDir: path.join(dir, 'demos'),
    seedsDir: path.join(dir, 'demos', 'seeds'),
    // An agent may write the first command while the server runs.
    get commandDirs() {
      return commandDirsOf(dir, config);
    },
    stateDir,
    videosDir: path.join(stateDir, 'videos'),
    baseUrl: config.baseUrl,
    database,
    sandbox,
    startsClean: sandbox || config.app?.reset !== undefined,
  };
}

/** Where an export goes unless it is told otherwise, and where the library looks for it. */
export function exportDirOf(project: Project, demo: string, format: string): string {
  return path.join(project.stateDir, 'exports', demo, format);
}

/** Creates `.showrunner/`, which keeps itself out of git, and answers with a path inside it. */
export function ensureStateDir(project: Project, ...inside: string[]): string {
  const folder = path.join(project.stateDir, ...inside);
  mkdirSync(folder, { recursive: true });
  const ignore = path.join(project.stateDir, '.gitignore');
  if (!existsSync(ignore)) writeFileSync(ignore, '*\n');
  return folder;
}
