// @ts-check
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Runs a script with this Node, in the project's folder, and exits if it fails.
 * @param {string[]} args
 * @returns {void}
 */
export function runNode(args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * The URL of a compiled module. Import it only after `compile()`.
 * @param {string} file
 * @returns {string}
 */
export function built(file) {
  return new URL(`../../dist/${file}`, import.meta.url).href;
}
