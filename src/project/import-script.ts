import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseExs } from '../demo/exs/parse.js';
import { printImported } from '../demo/exs/print.js';
import { LIMITS } from '../demo/limits.js';
import { ShowrunnerError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import type { Problem } from '../support/problems.js';
import { readSource } from '../support/read-text.js';
import { writeAtomic } from '../support/write-atomic.js';
import { demoCollection } from './demos.js';
import type { Project } from './project.js';
import { schemaAddress } from './schema-address.js';
import { placeInCollection } from './collection.js';

/** Writes a demo_director script to demos/, under the script's own name. */
export async function importScript(
  project: Project,
  script: string,
  overwrite = false,
): Promise<{ written: string; warnings: Problem[] }> {
  const file = existsSync(script) ? script : path.resolve(project.dir, script);
  const imported = parseExs(
    await readSource(file, { maxBytes: LIMITS.fileBytes, shownAs: script }),
  );
  const name = path.parse(file).name.replace(/[^\p{L}\p{M}\p{N}_. -]|^[. -]|[. ]$/gu, '_');
  const place = await placeInCollection(demoCollection(project), name);
  const written = shownPath(project.dir, place.file);
  if (place.exists && !overwrite) {
    throw new ShowrunnerError(
      'ALREADY_EXISTS',
      `${written} already exists, so ${script} was not imported. Pass --overwrite to replace it.`,
    );
  }
  const text = printImported(imported, await schemaAddress(project));
  await writeAtomic(place.file, text, { overwrite });
  return { written, warnings: imported.warnings };
}
