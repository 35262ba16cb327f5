import { Command } from 'commander';
import { ShowrunnerError } from '../support/errors.js';
import { formatProblem } from '../support/problems.js';
import { print, projectOf, tell } from './shared.js';

export const importCommand = new Command('import')
  .description("turn demo_director's scripts into demos, without running Elixir")
  .argument('<FILE.exs...>', 'each becomes demos/NAME.yaml')
  .option('--overwrite', 'replace a demo of the same name')
  .action(async (files: string[], { overwrite }: { overwrite?: boolean }, command: Command) => {
    const [project, { importScript }] = await Promise.all([
      projectOf(command),
      import('../project/import-script.js'),
    ]);
    for (const file of files) {
      try {
        const { written, warnings } = await importScript(project, file, overwrite);
        warnings.map(formatProblem).forEach(tell);
        await print(written);
      } catch (error) {
        if (!(error instanceof ShowrunnerError)) throw error;
        tell(error.message);
        process.exitCode = Math.max(Number(process.exitCode ?? 0), error.exitCode);
      }
    }
  });
