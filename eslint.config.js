import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript';
import ts from 'typescript-eslint';

/** A folder of src/ may import only the folders after it. */
const LAYERS = [
  'cli',
  'server',
  'tools',
  'web',
  'director',
  'heal',
  'export',
  'project',
  'video',
  'seed',
  'sandbox',
  'database',
  'browser',
  'player',
  'steps',
  'dom',
  'overlay',
  'demo',
  'support',
];

/** These run in a page. */
const IN_PAGES = ['player', 'steps', 'dom', 'overlay', 'demo'];

const SRC = path.join(import.meta.dirname, 'src');
const shown = (file) => path.relative(SRC, file).replaceAll(path.sep, '/');
const layerOf = (file) => shown(file).split('/')[0];

/** Type-only and dynamic imports and re-exports too, which `no-restricted-imports` partly misses. */
function importsIn(text, file) {
  return typescript.preProcessFile(text).importedFiles.map(({ fileName: name, pos }) => ({
    name,
    pos,
    target: name.startsWith('.')
      ? path.resolve(file, '..', name.replace(/\.js$/, '.ts'))
      : undefined,
  }));
}

const scanned = new Map();

function targetsOf(file) {
  if (!existsSync(file)) return [];
  // An editor keeps this module loaded while files change.
  const { mtimeMs } = statSync(file);
  if (scanned.get(file)?.mtimeMs !== mtimeMs) {
    const targets = importsIn(readFileSync(file, 'utf8'), file).flatMap((it) => it.target ?? []);
    scanned.set(file, { mtimeMs, targets });
  }
  return scanned.get(file).targets;
}

/** The shortest chain of imports from one file to another in its folder, if there is one. */
function chainBetween(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    // A circle that leaves the folder has an upward import, which is reported where it stands.
    if (layerOf(file) !== layerOf(to)) continue;
    for (const next of targetsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
}

function objectionTo({ name, target }, file) {
  const layer = layerOf(file);
  if (name.startsWith('@modelcontextprotocol/') && layer !== 'server')
    return 'Only src/server imports the MCP SDK.';
  if (/^(node:|playwright)/.test(name) && IN_PAGES.includes(layer))
    return `src/${layer} runs in a page.`;
  if (!target || !target.startsWith(SRC + path.sep) || file === path.join(SRC, 'index.ts')) return;
  if (!LAYERS.includes(layer)) return `Give src/${layer} its place in LAYERS, in eslint.config.js.`;
  if (LAYERS.indexOf(layerOf(target)) < LAYERS.indexOf(layer))
    return `Imports point down: ${LAYERS.join(' > ')}.`;
  const chain = chainBetween(target, file);
  return chain && `Imports run in a circle: ${[file, ...chain].map(shown).join(' > ')}.`;
}

const imports = {
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      for (const found of importsIn(sourceCode.text, filename)) {
        const message = objectionTo(found, filename);
        if (message) report({ loc: sourceCode.getLocFromIndex(found.pos), message });
      }
    },
  }),
};

export default defineConfig(
  { ignores: ['dist/', '**/.showrunner/'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['**/*.test.ts'],
    plugins: { layout: { rules: { imports } } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'layout/imports': 'error',
    },
  },
);
