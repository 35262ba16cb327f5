// @ts-check
import { randomUUID } from 'node:crypto';
import { mkdir, readFile, readdir, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** @typedef {{ path: string, text: string }} Output */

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
 * Leaves out of a bundle what is native, and the packages that are only loaded when needed.
 * @type {import('esbuild').Plugin}
 */
const leaveHeavyPackages = {
  name: 'leave-heavy-packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[\w@]/ }, ({ kind, path: name }) =>
      kind === 'dynamic-import' || name.startsWith('@napi-rs/') ? { external: true } : undefined,
    );
  },
};

/**
 * The licences of the packages that these files belong to.
 * @param {string[]} files
 * @returns {Promise<string>}
 */
async function licencesOf(files) {
  const folders = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const texts = [...new Set(folders)].sort().map(async (folder) => {
    const read = (/** @type {string} */ name) => readFile(path.resolve(root, folder, name), 'utf8');
    const { name, version, license } = JSON.parse(await read('package.json'));
    const file = (await readdir(path.resolve(root, folder))).find((it) =>
      /^(un)?licen[cs]e/i.test(it),
    );
    return `${name} ${version} (${license})\n\n${file ? await read(file) : ''}`;
  });
  return (await Promise.all(texts)).join('\n\n');
}

/**
 * The CLI as one CommonJS file, whose compiled code can be cached. Its hundreds of modules would
 * take longer to load than a short check takes to run.
 * @returns {Promise<Output[]>}
 */
async function bundleCli() {
  const folder = path.join(root, 'dist', 'cli');
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['src/cli/main.ts'],
    bundle: true,
    platform: 'node',
    target: 'node20',
    // As ES modules, packages shed what is not used.
    mainFields: ['module', 'main'],
    banner: {
      js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;',
    },
    define: { 'import.meta.url': 'bundleUrl' },
    metafile: true,
    write: false,
    plugins: [leaveHeavyPackages],
  });
  // In cached code, `import()` draws a warning from Node.
  const text = outputFiles[0].text.replace(/\bimport\((?=["`])/g, 'require("./import.cjs")(');
  return [
    { path: path.join(folder, 'bundle.cjs'), text },
    {
      path: path.join(folder, 'bundle.LICENSE'),
      text: await licencesOf(Object.keys(metafile.inputs)),
    },
    { path: path.join(folder, 'import.cjs'), text: 'module.exports = (name) => import(name);\n' },
  ];
}

/**
 * Compiles src/ into dist/, file by file. Each `NAME.page.ts` is instead bundled with its imports
 * into `dist/page/NAME.js`, a script for a browser page.
 * @returns {Promise<string[]>} The files of this build.
 */
export async function compile() {
  const sources = (await readdir(path.join(root, 'src'), { recursive: true }))
    .filter((file) => file.endsWith('.ts') && !/\.(test|d)\.ts$/.test(file))
    .map((file) => path.join(root, 'src', file));
  const [cli, ...results] = await Promise.all([
    bundleCli(),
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
  const outputs = [...cli, ...results.flatMap((result) => result.outputFiles)];
  // The binary takes its entry point as the sign of a whole build, so that is written last.
  const entry = path.join(root, 'dist', 'cli', 'start.js');
  await Promise.all(outputs.filter((output) => output.path !== entry).map(replace));
  await Promise.all(outputs.filter((output) => output.path === entry).map(replace));
  return outputs.map((output) => output.path);
}

/**
 * A running Showrunner loads modules lazily, so it must never meet a half-written one.
 * @param {Output} output
 * @returns {Promise<void>}
 */
async function replace(output) {
  if ((await readFile(output.path, 'utf8').catch(() => undefined)) === output.text) return;
  await mkdir(path.dirname(output.path), { recursive: true });
  const draft = `${output.path}.${randomUUID()}`;
  await writeFile(draft, output.text);
  await rename(draft, output.path);
}
