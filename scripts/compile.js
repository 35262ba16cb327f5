// @ts-check
import { randomUUID } from 'node:crypto';
import { mkdir, readFile, readdir, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const PLAYER = path.join(root, 'src', 'player');

/**
 * Takes the modules that `resident.ts` lists from the running player, instead of bundling them.
 * @type {import('esbuild').Plugin}
 */
const borrowResident = {
  name: 'borrow-resident',
  async setup(bundler) {
    const list = await readFile(path.join(PLAYER, 'resident.ts'), 'utf8');
    const lent = [...list.matchAll(/from '(.+)'/g)].map(([, name]) => path.join(PLAYER, name));
    const resident = { path: 'resident', namespace: 'player' };
    bundler.onResolve({ filter: /^\./ }, (wanted) =>
      lent.includes(path.join(wanted.resolveDir, wanted.path)) ? resident : undefined,
    );
    bundler.onLoad({ filter: /^resident$/, namespace: 'player' }, () => ({
      contents: "module.exports = window[Symbol.for('showrunner.resident')]",
    }));
  },
};

/**
 * Compiles src/ into dist/, file by file. Each `NAME.page.ts` is instead bundled with its imports
 * into `dist/page/NAME.js`, a script for a browser page.
 * @returns {Promise<string[]>} The files of this build.
 */
export async function compile() {
  const sources = (await readdir(path.join(root, 'src'), { recursive: true }))
    .filter((file) => file.endsWith('.ts') && !/\.(test|d)\.ts$/.test(file))
    .map((file) => path.join(root, 'src', file));
  const results = await Promise.all([
    build({
      entryPoints: sources.filter((file) => !/\.(page|preload)\.ts$/.test(file)),
      outbase: path.join(root, 'src'),
      outdir: path.join(root, 'dist'),
      platform: 'node',
      format: 'esm',
      target: 'node20',
      write: false,
    }),
    // NODE_OPTIONS can load CommonJS into any version of Node that an app may run on.
    build({
      entryPoints: { node: path.join(root, 'src', 'project', 'clock', 'node.preload.ts') },
      outdir: path.join(root, 'dist', 'preload'),
      outExtension: { '.js': '.cjs' },
      bundle: true,
      platform: 'node',
      target: 'node14',
      write: false,
    }),
    ...sources
      .filter((file) => file.endsWith('.page.ts'))
      .map((file) =>
        build({
          entryPoints: [file],
          outfile: path.join(root, 'dist', 'page', `${path.basename(file, '.page.ts')}.js`),
          bundle: true,
          minify: true,
          format: 'iife',
          target: 'es2022',
          write: false,
          plugins: file === path.join(PLAYER, 'engine.page.ts') ? [borrowResident] : [],
        }),
      ),
  ]);
  const outputs = results.flatMap((result) => result.outputFiles);
  // The binary takes its entry point as the sign of a whole build, so that is written last.
  const entry = path.join(root, 'dist', 'cli', 'main.js');
  await Promise.all(outputs.filter((output) => output.path !== entry).map(replace));
  await Promise.all(outputs.filter((output) => output.path === entry).map(replace));
  return outputs.map((output) => output.path);
}

/**
 * A running Showrunner loads modules lazily, so it must never meet a half-written one.
 * @param {import('esbuild').OutputFile} output
 * @returns {Promise<void>}
 */
async function replace(output) {
  if ((await readFile(output.path, 'utf8').catch(() => undefined)) === output.text) return;
  await mkdir(path.dirname(output.path), { recursive: true });
  const draft = `${output.path}.${randomUUID()}`;
  await writeFile(draft, output.contents);
  await rename(draft, output.path);
}
