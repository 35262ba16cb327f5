import { isIPv4, isIPv6 } from 'node:net';
import { ShowrunnerError } from '../support/errors.js';
import { maskUrlPasswords } from '../support/secrets.js';

const SHAPE = /^(?:postgres(?:ql)?|postgis|ecto)(?:\+\w+)?:\/\/([^/?]*)([^?]*)(?:\?(.*))?$/is;

/** Options of Prisma, Rails and Ecto URLs. Postgres would refuse them as unknown settings. */
const CLIENT_OPTIONS = [
  'connection_limit',
  'pool_timeout',
  'socket_timeout',
  'pgbouncer',
  'statement_cache_size',
  'sslaccept',
  'pool',
  'pool_size',
  'timeout',
  'encoding',
  'prepared_statements',
];

function partsOf(url: string): { authority: string; path: string; query: URLSearchParams } {
  const [, authority, path = '', query] = SHAPE.exec(url.trim()) ?? [];
  // Any piece of a malformed URL could be part of its password, so none is shown.
  if (authority === undefined || path.includes('@')) {
    throw new ShowrunnerError(
      'USAGE',
      'The database URL must look like postgres://user:password@localhost:5432/name, with any / or ? in the password percent-encoded.',
    );
  }
  return { authority, path, query: new URLSearchParams(query) };
}

function isLocalHost(entry: string): boolean {
  if (/^(\/|%2f)/i.test(entry)) return true;
  const host = (/^\[(.*)\](:\d*)?$/.exec(entry) ?? /^([^:]*):\d*$/.exec(entry))?.[1] ?? entry;
  const address = host.replace(/^::ffff:/i, '');
  if (isIPv4(address)) return address.startsWith('127.') || address === '0.0.0.0';
  return /^localhost\.?$/i.test(host) || (isIPv6(host) && /^[0:]*:0*1$/.test(host));
}

/** Whether every host that the URL could lead to is this machine: loopback or a Unix socket. */
export function isLocalUrl(url: string, env: NodeJS.ProcessEnv = process.env): boolean {
  const { authority, query } = partsOf(url);
  const hosts = [authority.slice(authority.lastIndexOf('@') + 1), ...query.getAll('host')]
    .flatMap((list) => list.split(','))
    .filter((entry) => !/^(:\d*)?$/.test(entry));
  if (hosts.length === 0) hosts.push(...(env.PGHOST || 'localhost').split(','));
  return [...hosts, ...query.getAll('hostaddr')].every(isLocalHost);
}

/** The URL without its password and options: safe to print. */
export function labelOf(url: string): string {
  const { authority, path } = partsOf(url);
  // An unescaped ? in a password pushes the real host into the options.
  if (!authority.includes('@') && url.includes('@')) return 'the database';
  // A space would end the URL before the end of its password.
  const whole = `postgres://${authority.replace(/\s/g, encodeURIComponent)}`;
  return maskUrlPasswords(whole, () => '').replace(':@', '@') + path;
}

/** The URL as postgres.js takes it, from the URL as the app's own framework takes it. */
export function driverUrl(url: string): string {
  const { authority, path, query } = partsOf(url);
  const schema = query.get('schema');
  if (schema) query.set('search_path', `"${schema.replaceAll('"', '""')}",public`);
  for (const option of ['schema', ...CLIENT_OPTIONS]) query.delete(option);
  return `postgres://${authority}${path}?${query}`;
}
