// @ts-check
import { installNpmPackages } from './setup/npm-packages.js';
import { built, runNode } from './setup/run.js';

const [project, ...rest] = /** @type {['core' | 'apps', ...string[]]} */ (process.argv.slice(2));

installNpmPackages();
await (await import('./compile.js')).compile();

/** @type {typeof import('../src/project/setup/set-up.js')} */
const { setUp } = await import(built('project/setup/set-up.js'));
const { TEST_NEEDS } = await import('./setup/test-needs.js');
await setUp(TEST_NEEDS[project], console.error).catch((error) => {
  console.error(error.message);
  process.exit(1);
});

runNode(['node_modules/vitest/vitest.mjs', 'run', `--project=${project}`, ...rest]);
