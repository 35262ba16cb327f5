import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { packageRoot } from '../../src/support/paths.js';
import { makeProject } from '../support/cli.js';
import { freePort } from '../support/ports.js';

export const EXAMPLE_DEMOS = [
  'compose_post',
  'fix_validation_errors',
  'reader_comment',
  'schedule_post',
  'search_drafts',
];

/**
 * A private copy of the example project, with a database and a free port of its own.
 * `removeProjects` removes it.
 */
export async function copyExample(): Promise<{ dir: string; baseUrl: string }> {
  const baseUrl = `http://127.0.0.1:${await freePort()}`;
  const config = readFileSync(path.join(packageRoot, 'showrunner.config.ts'), 'utf8');
  const dir = makeProject({ 'showrunner.config.ts': config.replace(/http:\/\/[\d.:]+/, baseUrl) });
  for (const folder of ['example', 'demos']) {
    cpSync(path.join(packageRoot, folder), path.join(dir, folder), { recursive: true });
  }
  mkdirSync(path.join(dir, 'node_modules'));
  symlinkSync(packageRoot, path.join(dir, 'node_modules', 'showrunner'), 'junction');
  return { dir, baseUrl };
}
