// @ts-check
import { readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { installNpmPackages, isInstalled } from './setup/npm-packages.js';
import { root, runNode } from './setup/run.js';

// As the last step of `npm install --omit=dev`, this must not bring back what was left out.
const isPartOfInstall = /^(install|ci)$/.test(process.env.npm_command ?? '');
if (!isPartOfInstall || !isInstalled('esbuild')) installNpmPackages();

const files = new Set(await (await import('./compile.js')).compile());

// What is left of a deleted source file would be packed with the rest.
for (const name of readdirSync(path.join(root, 'dist'), { recursive: true, encoding: 'utf8' })) {
  const file = path.join(root, 'dist', name);
  if (/\.(js|d\.ts)$/.test(name) && !files.has(file.replace(/\.d\.ts$/, '.js'))) rmSync(file);
}

if (isInstalled('typescript')) {
  // `npm run typecheck` checks; this only writes the declarations.
  runNode(['node_modules/typescript/bin/tsc', '--project', 'tsconfig.build.json', '--noCheck']);
}
