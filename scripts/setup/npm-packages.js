// @ts-check
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from './run.js';

/**
 * @param {string} file
 * @returns {any}
 */
function readJson(file) {
  const whole = path.join(root, file);
  return existsSync(whole) ? JSON.parse(readFileSync(whole, 'utf8')) : {};
}

/**
 * @param {string} name
 * @returns {boolean}
 */
export function isInstalled(name) {
  return existsSync(path.join(root, 'node_modules', name, 'package.json'));
}

/** @returns {boolean} Whether each package that package.json names is there as the lock file has it. */
function isUpToDate() {
  const { dependencies, devDependencies } = readJson('package.json');
  const { packages = {} } = readJson('package-lock.json');
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const { version } = readJson(`node_modules/${name}/package.json`);
    return version && version === packages[`node_modules/${name}`]?.version;
  });
}

/** @returns {void} */
function refuseOldNode() {
  const least = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) >= 0) return;
  console.error(`Showrunner needs Node ${least} or later, and this is ${process.version}.`);
  process.exit(1);
}

/** @returns {void} */
export function installNpmPackages() {
  refuseOldNode();
  if (isUpToDate()) return;
  console.error('Installing npm packages.');
  const args = [
    'install',
    '--no-save',
    // None is needed, and ours would build a second time.
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    // The npm that runs this passes its own settings down.
    ...['--include=dev', '--include=optional', '--no-dry-run', '--no-global', '--prefix=.'],
  ];
  // On Windows npm is a batch file. Its report goes to stderr, as `npm pack` prints to stdout.
  const { status } = spawnSync(`npm ${args.join(' ')}`, {
    cwd: root,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}
