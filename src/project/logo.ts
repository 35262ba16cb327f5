import { readFile, realpath } from 'node:fs/promises';
import path from 'node:path';
import { ShowrunnerError } from '../support/errors.js';
import { isInside } from '../support/paths.js';

/** The bytes of `theme.logo`, once they are known to be a picture inside the project. */
export async function readLogo(projectDir: string, name: string): Promise<Buffer> {
  const unusable = (why: string, cause?: unknown): ShowrunnerError =>
    new ShowrunnerError('CONFIG_INVALID', `theme.logo: ${name} ${why}`, { cause });
  const root = await realpath(projectDir);
  const named = path.resolve(root, name);
  const file = await realpath(named).catch(() => undefined);
  if (!isInside(root, file ?? named))
    throw unusable('is outside the project. Copy it into the project.');
  if (!file) throw unusable("does not exist. Paths start at the project's folder.");
  const { loadLogo } = await import('../video/compose/logo.js');
  try {
    const bytes = await readFile(file);
    await loadLogo(bytes, 'black');
    return bytes;
  } catch (cause) {
    throw unusable('is not a PNG, or an SVG with a size or a viewBox. Export it again.', cause);
  }
}
