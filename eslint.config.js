import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** A folder of src/ may import only the folders after it. */
const LAYERS = [
  'cli',
  'server',
  'tools',
  'web',
  'director',
  'project',
  'seed',
  'video',
  'browser',
  'overlay',
  'demo',
  'support',
];

/** These run in a page as well as in Node. */
const PORTABLE = ['overlay', 'demo'];

function importRules(layer, index) {
  const patterns = [];
  if (index > 0) {
    patterns.push({
      // Subfolders never take a layer's name, so the name alone tells where an import leads.
      regex: `^(\\.\\./)+(${LAYERS.slice(0, index).join('|')})/`,
      message: `Imports point down: ${LAYERS.join(' > ')}.`,
    });
  }
  if (layer !== 'server') {
    patterns.push({
      regex: '^@modelcontextprotocol/',
      message: 'Only src/server imports the MCP SDK.',
    });
  }
  if (PORTABLE.includes(layer)) {
    patterns.push({ regex: '^(node:|playwright)', message: `src/${layer} also runs in a page.` });
  }
  return {
    files: [`src/${layer}/**/*.ts`],
    ignores: ['**/*.test.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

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
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  LAYERS.map(importRules),
);
