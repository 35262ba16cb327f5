import fs from 'node:fs';
import path from 'node:path';
import { ShowrunnerError, messageOf } from '../support/errors.js';
import { packageRoot } from '../support/paths.js';
import { findConfigFile } from './load-config.js';

const CONFIG = 'showrunner.config.ts';
const MANIFEST = { name: 'showrunner-example', private: true, type: 'module' };

function exampleFiles(): string[] {
  const below = (folder: string): string[] =>
    fs
      .readdirSync(path.join(packageRoot, folder), { recursive: true, encoding: 'utf8' })
      .map((name) => path.join(folder, name))
      .filter((name) => !name.endsWith('.test.ts'))
      .filter((name) => fs.statSync(path.join(packageRoot, name)).isFile());
  // First, because it marks the folder as a copy even if the rest is cut short.
  return [
    ...new Set([path.join('example', 'start.mjs'), ...below('example'), ...below('demos'), CONFIG]),
  ];
}

function refuseAnotherProject(dir: string, files: string[]): void {
  const config = findConfigFile(dir);
  const taken = config
    ? path.basename(config)
    : files.find((name) => fs.existsSync(path.join(dir, name)));
  if (!taken) return;
  throw new ShowrunnerError(
    'ALREADY_EXISTS',
    `${dir} has its own ${taken}. Nothing was written. Name a new folder: showrunner example DIR`,
  );
}

/** Under npx or a global install, nothing else would let the copy import `showrunner`. */
export function linkPackage(dir: string): void {
  const link = path.join(dir, 'node_modules', 'showrunner');
  if (fs.existsSync(link) || fs.realpathSync(dir) === fs.realpathSync(packageRoot)) return;
  const bin = path.join(dir, 'node_modules', '.bin');
  fs.mkdirSync(bin, { recursive: true });
  // A link that leads nowhere is left when npx's cache is cleared.
  if (fs.lstatSync(link, { throwIfNoEntry: false })) fs.unlinkSync(link);
  fs.symlinkSync(packageRoot, link, 'junction');

  // So that `npx showrunner` in the copy means this Showrunner.
  const command = path.join(bin, 'showrunner');
  fs.rmSync(command, { force: true });
  if (process.platform === 'win32') {
    fs.writeFileSync(
      command,
      '#!/bin/sh\nexec node "$(dirname "$0")/../showrunner/bin/showrunner.js" "$@"\n',
    );
    fs.writeFileSync(`${command}.cmd`, '@node "%~dp0..\\showrunner\\bin\\showrunner.js" %*\r\n');
  } else {
    fs.symlinkSync('../showrunner/bin/showrunner.js', command);
  }
}

/**
 * Makes a folder a runnable copy of the example. In an earlier copy it only adds what is missing.
 * @returns Whether the copy is new.
 */
export function copyExample(dir: string): boolean {
  const files = exampleFiles();
  const isNew = !fs.existsSync(path.join(dir, files[0] ?? ''));
  if (isNew) refuseAnotherProject(dir, files);
  const add = (name: string, content: string | Buffer): void => {
    const file = path.join(dir, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (!fs.existsSync(file)) fs.writeFileSync(file, content);
  };
  try {
    for (const name of files) add(name, fs.readFileSync(path.join(packageRoot, name)));
    add('package.json', `${JSON.stringify(MANIFEST, null, 2)}\n`);
    add('.gitignore', 'node_modules/\n');
    linkPackage(dir);
  } catch (cause) {
    const message = `Cannot copy the example to ${dir}: ${messageOf(cause)}`;
    throw new ShowrunnerError('WRITE_FAILED', message, { cause });
  }
  return isNew;
}
