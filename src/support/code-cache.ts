import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { cacheDir } from './paths.js';

/** A smaller file compiles as fast as its cache is read. */
const LARGE_BYTES = 500_000;
const DIGEST_BYTES = 20;
/** A run as short as `--help` has compiled little, so its cache serves only until there is a fuller one. */
const BRIEF_MS = 600;

const digestOf = (...parts: (string | Buffer)[]): Buffer =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest();

/** V8 checks only the length of the source, and would run damaged code. */
function readCache(file: string, source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(file);
    const code = stored.subarray(DIGEST_BYTES);
    return digestOf(source, code).equals(stored.subarray(0, DIGEST_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(file: string, source: Buffer, script: vm.Script): void {
  const draft = `${file}.${randomUUID()}`;
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    const code = script.createCachedData();
    writeFileSync(draft, Buffer.concat([digestOf(source, code), code]));
    renameSync(draft, file);
  } catch (error) {
    // The package's folder may well be read-only. A full disk leaves half a file.
    if ((error as NodeJS.ErrnoException).code === 'ENOSPC') rmSync(draft, { force: true });
  }
}

function evaluate(module: NodeJS.Module, filename: string, folder: string): void {
  const source = readFileSync(filename);
  const name = digestOf(filename, process.version, process.arch).toString('hex');
  const [full, brief] = [path.join(folder, `${name}.code`), path.join(folder, `${name}.brief`)];
  const fullCode = readCache(full, source);
  const cachedData = fullCode ?? readCache(brief, source);
  const script = new vm.Script(
    `(function (exports, require, module, __filename, __dirname) {${source.toString()}\n})`,
    {
      filename,
      cachedData,
      importModuleDynamically: vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    },
  );
  // Only at the end has V8 compiled the functions that a run calls.
  process.once('exit', () => {
    const isBrief = process.cpuUsage().user < BRIEF_MS * 1000;
    if (script.cachedDataRejected || !(isBrief ? cachedData : fullCode))
      writeCache(isBrief && !fullCode ? brief : full, source, script);
  });
  const run = script.runInThisContext() as (...scope: unknown[]) => void;
  const exports: unknown = module.exports;
  run.call(exports, exports, createRequire(filename), module, filename, path.dirname(filename));
}

/**
 * Requires a CommonJS module, and keeps V8's compiled code of its large files for the next process.
 * Node has such a cache of its own only from version 22 on, and only for a whole process.
 */
export function requireCached(id: string, from: string | URL, folder = cacheDir): unknown {
  const require = createRequire(from);
  const { extensions } = require;
  const plain = extensions['.js'];
  extensions['.js'] = (module, file) =>
    statSync(file).size < LARGE_BYTES ? plain(module, file) : evaluate(module, file, folder);
  try {
    return require(id);
  } finally {
    extensions['.js'] = plain;
  }
}
