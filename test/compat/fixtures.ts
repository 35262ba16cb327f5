import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { makeProject } from '../support/cli.js';

export const fixturePath = (name: string): string =>
  fileURLToPath(new URL(`fixtures/0.1.0/${name}`, import.meta.url));

export const fixture = (name: string): string => readFileSync(fixturePath(name), 'utf8');

/** A copy of the project as 0.1.0 left it, but for its embedded database. */
export function storedFiles(): string {
  // A draft is named after its server's process, and is resumed only once that has ended.
  const { pid } = spawnSync(process.execPath, ['--version']);
  const files = readdirSync(fixturePath('project'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.txt'))
    .map((name) => [
      name
        .replace(/^state/, '.showrunner')
        .replace('PID', String(pid))
        .replace(/\.txt$/, ''),
      fixture(`project/${name}`),
    ]);
  return makeProject(Object.fromEntries(files));
}

/** The same, with the database. */
export function storedProject(): string {
  const dir = storedFiles();
  const database = unzipSync(brotliDecompressSync(readFileSync(fixturePath('database.zip.br'))));
  for (const [name, content] of Object.entries(database)) {
    const file = path.join(dir, '.showrunner', name);
    if (name.endsWith('/')) mkdirSync(file, { recursive: true });
    else writeFileSync(file, content);
  }
  return dir;
}
