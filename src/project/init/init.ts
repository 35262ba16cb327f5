import path from 'node:path';
import { loadProject } from '../project.js';
import { planChange, type Change } from './changes.js';
import { CLIENTS, launcherFor, type ClientName } from './clients.js';
import { Clues } from './clues.js';
import { withContract } from './contract.js';
import { planConfig, type ConfigOptions } from './plan-config.js';

export interface InitOptions extends ConfigOptions {
  clients: ClientName[];
}

/** Sets a project up for Showrunner, and answers with what became of each file. */
export async function initProject(options: InitOptions): Promise<Change[]> {
  const { dir } = await loadProject(options);
  const clues = new Clues(dir);
  const launcher = launcherFor(dir);
  const registrations = options.clients.map((name) =>
    planChange(dir, CLIENTS[name].file, CLIENTS[name].edit(launcher)),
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
