import { existsSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

export const CONFIG_FILES: string[] = ['ts', 'js', 'mjs', 'json'].map(
  (ending) => `showrunner.config.${ending}`,
);

const STICKY = 0o1000;

/** A config is code, so none is taken from a folder that is not a project's: the home, or `/tmp`. */
function isShared(folder: string): boolean {
  return folder === homedir() || (statSync(folder).mode & STICKY) !== 0;
}

/** A folder and those above it, up to the repository's root. */
function lineOf(folder: string): string[] {
  const parent = path.dirname(folder);
  const isTop = parent === folder || existsSync(path.join(folder, '.git')) || isShared(parent);
  return [folder, ...(isTop ? [] : lineOf(parent))];
}

function demosIn(folder: string): string[] | undefined {
  try {
    return readdirSync(path.join(folder, 'demos'));
  } catch {
    return undefined;
  }
}

/** The nearest folder, from `start` upward, with a config or `demos/`. Else `start`. */
export function findProjectDir(start: string = process.cwd()): string {
  const line = lineOf(start);
  // An app may have a demos/ of its own, such as src/demos/, which yields to one that is ours.
  const isOurs = (folder: string): boolean =>
    CONFIG_FILES.some((name) => existsSync(path.join(folder, name))) ||
    (demosIn(folder) ?? []).some((name) => /\.ya?ml$|^seeds$/i.test(name));
  return line.find(isOurs) ?? line.find(demosIn) ?? start;
}
