import path from 'node:path';
import { Command, Option } from 'commander';
import { EXPORT_FORMATS, summaryOf, type ExportFormat } from '../export/formats.js';
import { ShowrunnerError } from '../support/errors.js';
import { progressBar } from './progress.js';
import { selectDemos } from './selection.js';
import { inRuntime, print, tell } from './shared.js';

interface Flags {
  format: ExportFormat;
  output?: string;
}

export const exportCommand = new Command('export')
  .description('make screenshots, a written guide or a click-through from demos')
  .argument('<NAME|FILE...>', 'demos in demos/, or files')
  .addOption(
    new Option('--format <FORMAT>', 'what to make').choices(EXPORT_FORMATS).makeOptionMandatory(),
  )
  .option(
    '-o, --output <DIR>',
    'with several demos, DIR/NAME (default: .showrunner/exports/NAME/FORMAT)',
  )
  .action((names: string[], { format, output }: Flags, command: Command) =>
    inRuntime(command, async (lease) => {
      const { project } = lease.runtime;
      const entries = await selectDemos(project, names);
      const twin = entries.find(({ name }, at) => entries.findIndex((it) => it.name === name) < at);
      if (twin) {
        const message = `Two of these demos are called ${twin.name}. Export each into a folder of its own.`;
        throw new ShowrunnerError('USAGE', message);
      }
      const { readDemo } = await import('../project/demos.js');
      const { exportDemo } = await import('../director/export.js');
      for (const entry of entries) {
        try {
          let bar: ReturnType<typeof progressBar> | undefined;
          const result = await exportDemo(lease, await readDemo(project, entry), {
            format,
            output: output && entries.length > 1 ? path.join(output, entry.name) : output,
            onStep: (done, total) =>
              (bar ??= progressBar(`Exporting ${entry.name}`)).update(done / (total || 1)),
          });
          bar?.finish();
          result.warnings.forEach(tell);
          tell(`${summaryOf(result)}.`);
          for (const file of result.index ? [result.index] : result.files) await print(file);
        } catch (error) {
          if (!(error instanceof ShowrunnerError) || error.endsEveryRun) throw error;
          tell(error.message);
          process.exitCode = Math.max(Number(process.exitCode ?? 0), error.exitCode);
        }
      }
    }),
  );
