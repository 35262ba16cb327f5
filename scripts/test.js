// @ts-check
import { installNpmPackages } from './setup/npm-packages.js';
import { built, runNode } from './setup/run.js';

/** The projects of vitest.config.ts that each suite runs. */
const PROJECTS = { quick: ['quick'], core: ['quick', 'slow'], apps: ['apps'] };

const [suite, ...rest] = /** @type {[keyof typeof PROJECTS, ...string[]]} */ (
  process.argv.slice(2)
);

installNpmPackages();
await (await import('./compile.js')).compile();

/** @type {typeof import('../src/project/setup/set-up.js')} */
const { setUp } = await import(built('project/setup/set-up.js'));
const { TEST_NEEDS } = await import('./setup/test-needs.js');
await setUp(TEST_NEEDS[suite], console.error).catch((error) => {
  console.error(error.message);
  process.exit(1);
});

const projects = PROJECTS[suite].map((name) => `--project=${name}`);
runNode(['node_modules/vitest/vitest.mjs', 'run', ...projects, ...rest]);
