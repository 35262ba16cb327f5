import path from 'node:path';
import { findProjectDir } from '../find-project.js';
import { loadProject } from '../project.js';
import { planChange, type Change } from './changes.js';
import { CLIENTS, launcherFor, type ClientName } from './clients.js';
import { Clues } from './clues.js';
import { withContract } from './contract.js';
import { guessApp } from './guess-app.js';
import { planConfig, type ConfigOptions } from './plan-config.js';
import { variablesOf } from './variables.js';

export interface InitOptions extends ConfigOptions {
  clients: ClientName[];
}

/** The project that the current folder is in, unless that folder is an app of its own, as in a monorepo. */
function folderToSetUp({ onNotice }: InitOptions): string {
  const here = new Clues(process.cwd());
  const found = findProjectDir();
  if (found === here.dir || here.has('package.json') || guessApp(here)) return here.dir;
  onNotice(`Setting up the project in ${found}. For this folder instead, pass: --project .`);
  return found;
}

/** Sets a project up for Showrunner, and answers with what became of each file. */
export async function initProject(options: InitOptions): Promise<Change[]> {
  const { dir } = await loadProject({ ...options, dir: options.dir ?? folderToSetUp(options) });
  const clues = new Clues(dir);
  const launcher = launcherFor(dir);
  const registrations = options.clients.map((name) =>
    planChange(dir, CLIENTS[name].file, CLIENTS[name].edit(launcher, variablesOf(clues))),
  );
  const contracts = ['AGENTS.md', ...(clues.has('CLAUDE.md') ? ['CLAUDE.md'] : [])].map((name) =>
    planChange(dir, name, withContract),
  );
  const changes = [
    ...(await planConfig(clues, options)),
    ...(clues.has('demos') ? [] : [planChange(dir, 'demos/.gitkeep', () => '')]),
    ...registrations,
    ...contracts,
  ];
  for (const change of changes) await change.apply();

  const { script = '' } = launcher;
  if (path.isAbsolute(script) && registrations.some(({ outcome }) => outcome !== 'kept')) {
    options.onNotice(
      `The server is registered as ${script}, which only this machine has. To share the setting, install Showrunner in the project, delete the entry and run init again.`,
    );
  }
  return changes;
}
