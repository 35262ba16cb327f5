import { accessSync, chmodSync, constants, copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import which from 'which';
import { ShowrunnerError } from '../support/errors.js';

export interface Ffmpeg {
  path: string;
  source: 'SHOWRUNNER_FFMPEG' | 'PATH' | 'package';
}

const INSTALL =
  process.platform === 'darwin' ? 'brew' : process.platform === 'win32' ? 'winget' : 'apt';

let copied: string | undefined;

/** The package sets its binary's execute bit in an install script, which may have been blocked. */
export function runnable(binary: string): string {
  try {
    accessSync(binary, constants.X_OK);
    return binary;
  } catch {
    try {
      chmodSync(binary, 0o755);
      return binary;
    } catch {
      // It belongs to another user, as in a global install.
      return (copied ??= privateCopy(binary));
    }
  }
}

function privateCopy(binary: string): string {
  const folder = mkdtempSync(path.join(tmpdir(), 'showrunner-ffmpeg-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const copy = path.join(folder, path.basename(binary));
  copyFileSync(binary, copy);
  chmodSync(copy, 0o755);
  return copy;
}

/** The binary of @ffmpeg-installer/ffmpeg, an optional dependency that not every platform has. */
export function packagedFfmpeg(): string | undefined {
  try {
    const installer = createRequire(import.meta.url).resolve('@ffmpeg-installer/ffmpeg');
    const name = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg';
    const binary = `@ffmpeg-installer/${process.platform}-${process.arch}/${name}`;
    return runnable(createRequire(installer).resolve(binary));
  } catch {
    return undefined;
  }
}

/** `SHOWRUNNER_FFMPEG`, else the one on the PATH, else the packaged one. */
export function findFfmpeg(): Ffmpeg {
  const chosen = process.env.SHOWRUNNER_FFMPEG;
  if (chosen) {
    const found = which.sync(chosen, { nothrow: true });
    if (found) return { path: found, source: 'SHOWRUNNER_FFMPEG' };
    throw new ShowrunnerError(
      'FFMPEG_UNAVAILABLE',
      `SHOWRUNNER_FFMPEG is "${chosen}", which is not a program that can be run. Correct it or unset it.`,
    );
  }
  const onPath = which.sync('ffmpeg', { nothrow: true });
  if (onPath) return { path: onPath, source: 'PATH' };
  const packaged = packagedFfmpeg();
  if (packaged) return { path: packaged, source: 'package' };
  throw new ShowrunnerError(
    'FFMPEG_UNAVAILABLE',
    `Recording needs ffmpeg, and none was found. Run "${INSTALL} install ffmpeg", or set SHOWRUNNER_FFMPEG to its path.`,
  );
}
