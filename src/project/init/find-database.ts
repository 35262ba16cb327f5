import { parseDocument } from 'yaml';
import type { Clues } from './clues.js';

export interface FoundDatabase {
  url: string;
  /** Where it was found, in words. */
  place: string;
  /** Set when the config can read the URL from where it is. No file means the environment. */
  variable?: { name: string; file?: string };
}

type Fields = Partial<Record<'name' | 'user' | 'password' | 'host' | 'port', unknown>>;

const VARIABLES = ['DATABASE_URL', 'POSTGRES_URL', 'DB_URL'];

/** A URL that still holds `${NAME}` needs its framework to fill that in. */
const isUsable = (url: unknown): url is string =>
  typeof url === 'string' && /^(postg|ecto)[\w+]*:\/\//i.test(url) && !url.includes('${');

function fromFields(place: string, { name, user, password, host, port }: Fields): FoundDatabase[] {
  if (!name) return [];
  const part = (value: unknown): string => encodeURIComponent(String(value));
  const login = user ? `${part(user)}${password ? `:${part(password)}` : ''}@` : '';
  const address = `${part(host || 'localhost')}${port ? `:${part(port)}` : ''}`;
  return [{ url: `postgres://${login}${address}/${part(name)}`, place }];
}

/** Literal settings in source code, such as `database: "shop"` or `'NAME': 'shop'`. */
function literals(source: string, keys: Record<keyof Fields, string>): Fields {
  const entries = Object.entries(keys).map(([field, key]) => {
    const match = new RegExp(`\\b${key}["']?\\s*:\\s*(?:(["'])(.*?)\\1|(\\d+))`).exec(source);
    return [field, match?.[2] ?? match?.[3]];
  });
  return Object.fromEntries(entries) as Fields;
}

function inVariables(values: NodeJS.ProcessEnv, file?: string): FoundDatabase[] {
  return VARIABLES.flatMap((name) => {
    const url = values[name];
    const place = `${name} in ${file ?? 'the environment'}`;
    return isUsable(url) ? { url, place, variable: { name, file } } : [];
  });
}

function laravel(clues: Clues): FoundDatabase[] {
  return clues.envFiles().flatMap(({ file, values }) => {
    if (values.DB_CONNECTION !== 'pgsql') return [];
    const { DB_DATABASE: name, DB_USERNAME: user, DB_PASSWORD: password } = values;
    return fromFields(file, { name, user, password, host: values.DB_HOST, port: values.DB_PORT });
  });
}

function rails(clues: Clues): FoundDatabase[] {
  const file = 'config/database.yml';
  // ERB is not run: a tag becomes the default that it names, as in ENV.fetch("HOST") { "db" }.
  const text = clues
    .text(file)
    .replace(/<%.*?%>/g, (tag) => /(?:[{,]|\|\|)\s*("[^"]*"|'[^']*'|\d+)/.exec(tag)?.[1] ?? '');
  type Section = Record<string, unknown> & { primary?: Section };
  let section: Section | undefined;
  try {
    section = (parseDocument(text, { merge: true }).toJS() as Record<string, Section>).development;
  } catch {
    return [];
  }
  const { adapter, url, database, username, ...rest } = section?.primary ?? section ?? {};
  if (isUsable(url)) return [{ url, place: file }];
  if (!/^postg/.test(String(adapter))) return [];
  return fromFields(file, { ...rest, name: database, user: username });
}

function phoenix(clues: Clues): FoundDatabase[] {
  const file = 'config/dev.exs';
  const repo = /^config .*Repo,[^]*?(?:\n\n|$(?![^]))/m.exec(clues.text(file))?.[0] ?? '';
  if (!clues.text('mix.exs').includes(':postgrex')) return [];
  const keys = { name: 'database', user: 'username', host: 'hostname' };
  return fromFields(file, literals(repo, { ...keys, password: 'password', port: 'port' }));
}

function django(clues: Clues): FoundDatabase[] {
  const keys = { name: 'NAME', user: 'USER', password: 'PASSWORD', host: 'HOST', port: 'PORT' };
  return (clues.has('manage.py') ? clues.names() : []).flatMap((folder) => {
    const file = `${folder}/settings.py`;
    const first = /^DATABASES\b[^}]*/m.exec(clues.text(file))?.[0] ?? '';
    return /backends\.postg/.test(first) ? fromFields(file, literals(first, keys)) : [];
  });
}

/** The Postgres databases that the project names for development, likeliest first. */
export function findDatabases(clues: Clues): FoundDatabase[] {
  return [
    ...clues.envFiles().flatMap(({ file, values }) => inVariables(values, file)),
    ...[laravel, rails, phoenix, django].flatMap((find) => find(clues)),
    ...inVariables(process.env),
  ];
}
