import { isIPv4, isIPv6 } from 'node:net';
import { ShowrunnerError } from '../support/errors.js';
import { maskUrlPasswords } from '../support/secrets.js';

const SHAPE =
  /^(?:jdbc:|r2dbc:)?(?:postgres(?:ql)?|(?:pdo[-_])?pgsql|psql|postgis|ecto)(?:\+\w+)?:\/\/([^/?]*)([^?]*)(?:\?(.*))?$/is;

/** Options that a framework or its driver keeps to itself. Postgres would refuse them as unknown settings. */
const CLIENT_OPTIONS = new Set(
  [
    // Prisma
    'schema connection_limit pool_timeout socket_timeout pgbouncer statement_cache_size sslaccept sslidentity sslpassword max_connection_lifetime max_idle_connection_lifetime uselibpqcompat',
    // Rails, Ecto and Sequel
    'pool pool_size max_connections timeout checkout_timeout reaping_frequency encoding reconnect prepared_statements advisory_locks schema_search_path queue_target queue_interval',
    // Symfony, Laravel and Django
    'charset server_version driver prefix conn_max_age conn_health_checks atomic_requests',
    // SQLAlchemy, asyncpg and pgx
    'prepared_statement_cache_size async_fallback prepare_threshold pool_max_conns pool_min_conns default_query_exec_mode',
    // libpq
    'gssencmode keepalives keepalives_idle keepalives_interval keepalives_count tcp_user_timeout fallback_application_name sslcompression',
    // JDBC, whose other options are in camel case
    'stringtype sslfactory loglevel',
    // Supabase
    'supa',
  ].flatMap((names) => names.split(' ')),
);
/** Postgres has no other setting with a capital in its name. */
const CAMEL_CASE = /^(?!(TimeZone|DateStyle|IntervalStyle)$)[^.]*[A-Z][^.]*$/;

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
  for (const option of [...query.keys()]) {
    if (option === 'search_path' || CLIENT_OPTIONS.has(option) || CAMEL_CASE.test(option))
      query.delete(option);
  }
  return `postgres://${authority}${path}?${query}`;
}

/** The schemas that the URL has the app look in, as a value of `search_path`. */
export function searchPathOf(url: string): string | undefined {
  const { query } = partsOf(url);
  const schema = query.get('schema');
  if (schema) return `"${schema.replaceAll('"', '""')}",public`;
  return (
    query.get('search_path') ||
    query.get('currentSchema') ||
    query.get('schema_search_path') ||
    undefined
  );
}
