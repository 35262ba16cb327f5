// @ts-check
import { installNpmPackages } from './setup/npm-packages.js';
import { root, runNode } from './setup/run.js';

installNpmPackages();
await (await import('./compile.js')).compile();
// The clone is a copy of the example already, so this only sets up the machine and records.
runNode(['bin/showrunner.js', 'example', root, ...process.argv.slice(2)]);
