import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that holds Showrunner's package.json, whether this runs from src/ or dist/. */
export const packageRoot: string = fileURLToPath(new URL('../..', import.meta.url));

/** For what only saves time. It may be read-only. */
export const cacheDir: string = path.join(packageRoot, 'node_modules', '.cache', 'showrunner');

export function packageVersion(): string {
  const manifest = readFileSync(path.join(packageRoot, 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

/** The bundle built from `NAME.page.ts`, to run in a browser page. */
export function pageScript(name: string): string {
  return readFileSync(path.join(packageRoot, 'dist', 'page', `${name}.js`), 'utf8');
}

/** Whether `file` is below `folder`, by name alone: resolve links first where they matter. */
export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '' && relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** A path as messages show it: relative to `folder` where it is inside, with forward slashes. */
export function shownPath(folder: string, file: string): string {
  return isInside(folder, file) ? path.relative(folder, file).split(path.sep).join('/') : file;
}
