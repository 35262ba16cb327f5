import { Command } from 'commander';
import { formatProblem } from '../support/problems.js';
import { progressBar } from './progress.js';
import { inRuntime, print, tell } from './shared.js';

interface Flags {
  now?: string;
  timezone?: string;
  dryRun?: boolean;
  json?: boolean;
}

export const seed = new Command('seed')
  .description('run a .dgen script, and keep what it writes')
  .argument('<NAME|FILE>', 'a seed in demos/seeds/, or a file')
  .option('--now <ISO>', 'where the clock starts (default: the real time)')
  .option('--timezone <ZONE>', "the clock's time zone")
  .option('--dry-run', 'run it, then roll back')
  .option('--json', 'print {now, cast} as JSON')
  .action((name: string, { json, ...flags }: Flags, command: Command) =>
    inRuntime(command, async (lease) => {
      const { runtime } = lease;
      const [{ findSeed, readSeed }, { seedProject }, { formatTimeline, seedJson }] =
        await Promise.all([
          import('../project/seeds.js'),
          import('../director/seeding.js'),
          import('../seed/report.js'),
        ]);
      const entry = await findSeed(runtime.project, name, { paths: true });
      const source = await readSeed(runtime.project, entry);
      await lease.warnOfWaitingCheckpoint();
      let bar: ReturnType<typeof progressBar> | undefined;
      const onProgress = (fraction: number): void =>
        (bar ??= progressBar('Seeding')).update(fraction);
      const result = await seedProject(runtime, {
        source,
        lastsAs: entry.name,
        setsClock: true,
        onProgress,
        ...flags,
      });
      bar?.finish();
      for (const warning of result.warnings) tell(formatProblem(warning));
      await print(json ? JSON.stringify(seedJson(result), null, 2) : formatTimeline(result));
    }),
  );
