import { existsSync } from 'node:fs';
import path from 'node:path';
import { demoJsonSchema } from '../demo/json-schema.js';
import { writeAtomic } from '../support/write-atomic.js';
import { ensureStateDir, type Project } from './project.js';

/** Where an editor finds the JSON Schema, from demos/: in the installed package, else in a copy. */
export async function schemaAddress(project: Project): Promise<string> {
  const installed = 'node_modules/showrunner/schema/demo.schema.json';
  if (existsSync(path.join(project.dir, installed))) return `../${installed}`;
  const copy = path.join(ensureStateDir(project), 'demo.schema.json');
  await writeAtomic(copy, JSON.stringify(demoJsonSchema()));
  return '../.showrunner/demo.schema.json';
}
