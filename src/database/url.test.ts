import { expect, it } from 'vitest';
import { driverUrl, isLocalUrl, labelOf, searchPathOf } from './url.js';

it.each([
  'postgres://localhost/app',
  'postgresql://me:p@ss@LOCALHOST:5433/app',
  'ecto://127.0.0.2/app',
  'postgres://[::1]:5432/app',
  'postgres://localhost:1,127.0.0.1:2/app',
  'postgres:///app',
  'postgres:///app?host=/var/run/postgresql',
  'postgres://%2Ftmp/app',
])('takes %s for this machine', (url) => {
  expect(isLocalUrl(url, {})).toBe(true);
});

it.each([
  'postgres://db.example.com/app',
  'postgres://localhost.example.com/app',
  'postgres://127.0.0.1.example.com/app',
  'postgres://localhost:x@db.example.com/app',
  'postgres://192.0.2.1/app',
  'postgres://[2001:db8::1]/app',
  'postgres://localhost,db.example.com/app',
  'postgres://localhost/app?host=db.example.com',
  'postgres://localhost/app?hostaddr=192.0.2.1',
  'postgres://0:1/app',
])('takes %s for another machine', (url) => {
  expect(isLocalUrl(url, {})).toBe(false);
});

it('heeds PGHOST only where the URL names no host', () => {
  const env = { PGHOST: 'db.example.com' };
  expect(isLocalUrl('postgres://me@:5432/app', env)).toBe(false);
  expect(isLocalUrl('postgres://localhost/app', env)).toBe(true);
});

it.each([
  'postgres://me:hunter2@localhost/app',
  'postgres://me:hun@ter2@localhost/app',
  'postgres://localhost/app?password=hunter2',
  'postgres://me:hun/ter2@localhost/app',
  'postgres://me:hun?ter2@localhost/app',
  'postgres://me:hun?x=ter2@localhost/app',
  'postgres://me:hun#ter2@localhost/app',
  'mysql://me:hunter2@localhost/app',
  'host=localhost password=hunter2',
])('shows no part of the password in %s', (url) => {
  let shown: string;
  try {
    shown = labelOf(url);
  } catch (error) {
    shown = (error as Error).message;
  }
  expect(shown).not.toMatch(/hun|ter2/);
});

it.each([
  [
    'postgresql://localhost/app?schema=shop&pgbouncer=true&sslmode=disable',
    '?sslmode=disable',
    '"shop",public',
  ],
  ['postgresql://localhost/app?serverVersion=16&charset=utf8', '?', undefined],
  [
    'pdo-pgsql://localhost/app?connection_limit=5&connect_timeout=3',
    '?connect_timeout=3',
    undefined,
  ],
  [
    'jdbc:postgresql://localhost/app?user=me&currentSchema=a,b&ApplicationName=x',
    '?user=me',
    'a,b',
  ],
  [
    'postgresql+psycopg://localhost/app?TimeZone=UTC&app.tenantId=7',
    '?TimeZone=UTC&app.tenantId=7',
    undefined,
  ],
])('translates %s', (url, options, searchPath) => {
  expect(driverUrl(url)).toBe(`postgres://localhost/app${options}`);
  expect(searchPathOf(url)).toBe(searchPath);
});
