import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Jiti, ModuleCache } from 'jiti';
import * as postgres from 'postgres';
import { isInside, packageRoot } from '../support/paths.js';
import { readSource } from '../support/read-text.js';

type Exports = Record<string, unknown>;

const MAX_MODULE_BYTES = 16 * 2 ** 20;
const MANIFEST = path.join(packageRoot, 'package.json');

/** What a command file needs, and a project in Ruby, Python or Elixir has not installed. */
const LENT_PACKAGES = ['zod', 'drizzle-orm'];

const loaded = new Map<string, { exports: Exports; files: string[]; stamp: string }>();

function packageFolder(name: string, from: string): string | undefined {
  return (createRequire(from).resolve.paths(name) ?? [])
    .map((modules) => path.join(modules, name))
    .find((folder) => existsSync(folder));
}

function aliasesFor(file: string): Record<string, string> {
  const aliases: Record<string, string> = {
    'showrunner/web': path.join(packageRoot, 'dist', 'web', 'index.js'),
    showrunner: path.join(packageRoot, 'dist', 'index.js'),
  };
  for (const name of LENT_PACKAGES) {
    const ours = packageFolder(name, MANIFEST);
    if (ours && !packageFolder(name, file)) aliases[name] = ours;
  }
  return aliases;
}

/** Lent as the very module that runs the seed, bundled or not, so that its errors keep their class. */
function sharedWith(file: string): Record<string, unknown> {
  const theirs = packageFolder('postgres', file);
  const isOurs = !theirs || theirs === packageFolder('postgres', MANIFEST);
  return isOurs ? { postgres } : {};
}

async function loaderFor(file: string): Promise<Jiti> {
  const { createJiti } = await import('jiti');
  const options = {
    alias: aliasesFor(file),
    virtualModules: sharedWith(file),
    moduleCache: false,
    interopDefault: false,
  };
  try {
    // An app's own code imports through its tsconfig paths. Ours would lead to src/, not dist/.
    return createJiti(file, { ...options, tsconfigPaths: !isInside(packageRoot, file) });
  } catch {
    // A tsconfig may extend one that only the framework's build writes.
    return createJiti(file, options);
  }
}

async function stampOf(files: string[]): Promise<string> {
  const stats = await Promise.all(files.map((file) => stat(file).catch(() => undefined)));
  return stats.map((info) => `${info?.mtimeMs}:${info?.size}`).join();
}

/**
 * Imports a project's TypeScript or JavaScript file and answers with its exports. The file runs
 * again once it, or TypeScript that it imports, has changed.
 */
export async function importUserModule(file: string): Promise<Exports> {
  const filename = path.resolve(file);
  const known = loaded.get(filename);
  if (known && known.stamp === (await stampOf(known.files))) return known.exports;

  const { text } = await readSource(filename, { maxBytes: MAX_MODULE_BYTES });
  const jiti = await loaderFor(filename);
  const cache: ModuleCache = {};
  // Transpiled even when Node could run it: Node neither forgets a module nor knows the aliases.
  const options = { filename, cache, async: true, forceTranspile: true };
  const result = (await jiti.evalModule(text, options)) as Exports;
  const exports = result?.__esModule ? result : { default: result };
  const files = [filename, ...Object.keys(cache)];
  loaded.set(filename, { exports, files, stamp: await stampOf(files) });
  return exports;
}
