import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { appendFile, mkdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { ShowrunnerError } from '../support/errors.js';
import { isInside, shownPath } from '../support/paths.js';
import { ensureStateDir, type Project } from './project.js';

/** Where `showrunner login` saves. */
export function placeOfState({ dir, config, stateDir }: Project): string {
  return path.resolve(dir, config.storageState || path.join(stateDir, 'storage-state.json'));
}

/** The storage state that demos start with, if there is one. */
export function storageStateOf(project: Project): string | undefined {
  const file = placeOfState(project);
  return project.config.storageState || existsSync(file) ? file : undefined;
}

/** No, too, where there is no git or no repository. */
function gitSaysYes(file: string, ...question: string[]): Promise<boolean> {
  return promisify(execFile)('git', [...question, '--', path.basename(file)], {
    cwd: path.dirname(file),
  }).then(
    () => true,
    () => false,
  );
}

/** Sees to it that git will not take the state. Answers with the `.gitignore` that had to change. */
export async function keepOutOfGit(project: Project, file: string): Promise<string | undefined> {
  await mkdir(path.dirname(file), { recursive: true });
  if (await gitSaysYes(file, '--literal-pathspecs', 'ls-files', '--error-unmatch')) {
    const name = shownPath(project.dir, file);
    throw new ShowrunnerError(
      'CONFIG_INVALID',
      `storageState: git tracks ${name}, which would hold your session. Run "git rm --cached ${name}", or name another file.`,
    );
  }
  if (isInside(project.stateDir, file)) return void ensureStateDir(project);
  if (await gitSaysYes(file, 'check-ignore', '--quiet')) return undefined;
  const inRepository = await gitSaysYes(file, 'rev-parse', '--git-dir');
  if (!inRepository && !isInside(project.dir, file)) return undefined;
  const list = path.join(path.dirname(file), '.gitignore');
  const rule = `/${path.basename(file).replace(/[\\*?[\] ]/g, '\\$&')}`;
  const rules = await readFile(list, 'utf8').catch(() => '');
  if (rules.split(/\r?\n/).includes(rule)) return undefined;
  await appendFile(list, `${/[^\n]$/.test(rules) ? '\n' : ''}${rule}\n`);
  return list;
}
