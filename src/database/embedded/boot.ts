import { existsSync } from 'node:fs';
import { readFile, rm, stat, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { PGlite, type Extension } from '@electric-sql/pglite';
import { btree_gin } from '@electric-sql/pglite/contrib/btree_gin';
import { btree_gist } from '@electric-sql/pglite/contrib/btree_gist';
import { citext } from '@electric-sql/pglite/contrib/citext';
import { hstore } from '@electric-sql/pglite/contrib/hstore';
import { ltree } from '@electric-sql/pglite/contrib/ltree';
import { pg_trgm } from '@electric-sql/pglite/contrib/pg_trgm';
import { pgcrypto } from '@electric-sql/pglite/contrib/pgcrypto';
import { unaccent } from '@electric-sql/pglite/contrib/unaccent';
import { uuid_ossp } from '@electric-sql/pglite/contrib/uuid_ossp';
import { cacheDir } from '../../support/paths.js';
import { writeAtomic } from '../../support/write-atomic.js';

/** Has each extension's code compiled when Postgres first loads it. Doing all ahead takes a third of the start. */
const compiledOnDemand: Extension = {
  name: 'compiled-on-demand',
  setup: (_db, given: object) =>
    Promise.resolve({ emscriptenOpts: { ...given, noWasmDecoding: true } }),
};

const extensions = {
  compiledOnDemand,
  btree_gin,
  btree_gist,
  citext,
  hstore,
  ltree,
  pg_trgm,
  pgcrypto,
  unaccent,
  uuid_ossp,
};

// UTC, as a server would have it, and not the zone of whoever first made the template.
const options = { extensions, startParams: [...PGlite.defaultStartParams, '-c', 'timezone=UTC'] };

/** Where an empty database is kept for this build of PGlite: loading one beats running initdb. */
async function templateFile(): Promise<string> {
  const entry = createRequire(import.meta.url).resolve('@electric-sql/pglite');
  const { size } = await stat(path.join(path.dirname(entry), 'pglite.wasm'));
  return path.join(cacheDir, `empty-${size}.tar`);
}

async function create(dataDir: string): Promise<PGlite> {
  const file = await templateFile();
  const template = await readFile(file).catch(() => undefined);
  if (template) return PGlite.create({ ...options, dataDir, loadDataDir: new Blob([template]) });

  const db = await PGlite.create({ ...options, dataDir, initDbStartParams: ['--wal-segsize=1'] });
  const dump = await db.dumpDataDir('none');
  // Only a cache: the package's folder may well be read-only.
  await writeAtomic(file, new Uint8Array(await dump.arrayBuffer())).catch(() => {});
  return db;
}

export async function bootPostgres(folder: string): Promise<PGlite> {
  const dataDir = path.join(folder, 'data');
  const unfinished = path.join(folder, 'creating');
  if (existsSync(dataDir) && !existsSync(unfinished)) return PGlite.create({ ...options, dataDir });

  await writeFile(unfinished, '');
  await rm(dataDir, { recursive: true, force: true });
  const db = await create(dataDir);
  await rm(unfinished);
  return db;
}
