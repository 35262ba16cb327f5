import { Command } from 'commander';
import { globalFlagsOf, print, tell } from './shared.js';

const ON_REQUEST = ['cursor', 'vscode', 'codex'] as const;

interface Flags extends Partial<Record<(typeof ON_REQUEST)[number], boolean>> {
  yes?: boolean;
  command?: string;
}

export const init = new Command('init')
  .description('set a project up: the config, demos/, and the MCP server for Claude Code')
  .option('-y, --yes', 'ask nothing; only a database named by --database-url is adopted')
  .option('--command <COMMAND>', 'what starts the app (default: a guess)')
  .option('--cursor', 'also register the server for Cursor')
  .option('--vscode', 'also register the server for VS Code')
  .option('--codex', 'also register the server for Codex')
  .action(async (flags: Flags, command: Command) => {
    const [{ initProject }, { confirm }] = await Promise.all([
      import('../project/init/init.js'),
      import('./confirm.js'),
    ]);
    const changes = await initProject({
      ...globalFlagsOf(command),
      command: flags.command,
      clients: ['claude', ...ON_REQUEST.filter((client) => flags[client])],
      confirm: flags.yes ? undefined : confirm,
      onNotice: tell,
    });
    for (const { outcome, name } of changes) await print(`${outcome.padEnd(8)}${name}`);
    tell(
      changes.every(({ outcome }) => outcome === 'kept')
        ? 'Nothing to change.'
        : 'Next: run "showrunner doctor", then restart your agent and ask it to direct a demo.',
    );
  });
