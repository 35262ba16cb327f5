import { Command } from 'commander';
import { print, projectOf, tell } from './shared.js';

export const list = new Command('list')
  .description('list the demos')
  .option('--json', 'print them as JSON')
  .action(async ({ json }: { json?: boolean }, command: Command) => {
    const { formatSummaries, summarizeDemos } = await import('../director/catalog.js');
    const demos = await summarizeDemos(await projectOf(command));
    if (json) await print(JSON.stringify(demos, null, 2));
    else if (demos.length > 0) await print(formatSummaries(demos));
    else tell('No demos yet. Ask your agent to direct one, or write demos/NAME.yaml.');
  });
