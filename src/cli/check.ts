import path from 'node:path';
import { Command } from 'commander';
import type { CheckResult } from '../director/check.js';
import { writeAtomic } from '../support/write-atomic.js';
import { seconds } from '../support/wording.js';
import { annotate } from './annotations.js';
import { junitReport } from './junit.js';
import { selectDemos, shardOption, type Shard } from './selection.js';
import { inRuntime, print, tell } from './shared.js';

interface Flags {
  heal?: boolean;
  update?: boolean;
  strict?: boolean;
  junit?: string;
  shard?: Shard;
  json?: boolean;
}

async function report(
  { name, status, durationMs, error, diff, lock, warnings = [] }: CheckResult,
  dir: string,
  json?: boolean,
): Promise<void> {
  if (!json) await print(`${error ? '✗' : '✓'} ${name} ${status} (${seconds(durationMs)})`);
  if (diff && !json) await print(diff);
  if (lock && !json) await print(`  Wrote ${lock}.`);
  if (error) tell(`${error.message}\n`);
  for (const warning of warnings) await annotate('warning', warning, { name, dir, json });
  if (error) await annotate('error', { ...error, message: error.reason }, { name, dir, json });
}

export const check = new Command('check')
  .description('replay demos headlessly at full speed; exit 1 if one fails')
  .argument('[NAME|FILE...]', 'default: every demo')
  .option('--heal', 'mend broken targets where the repair is certain')
  .option('--update', "approve what the steps do now, in each demo's lock file")
  .option('--strict', 'fail on warnings too')
  .option('--junit <FILE>', 'also write a JUnit report')
  .addOption(shardOption())
  .option('--json', 'print the results as JSON')
  .action(
    (names: string[], { heal, update, strict, junit, shard, json }: Flags, command: Command) =>
      inRuntime(command, async (lease) => {
        const director = await import('../director/check.js');
        const { project } = lease.runtime;
        const demos: CheckResult[] = [];
        for (const entry of await selectDemos(project, names, shard)) {
          const result = await director.check(lease, entry, { heal, update, strict });
          demos.push(result);
          await report(result, project.dir, json);
        }
        const failed = demos.filter((demo) => demo.error).length;
        const passed = demos.length - failed;
        if (junit) await writeAtomic(path.resolve(junit), junitReport(demos, project.dir));
        await print(
          json
            ? JSON.stringify({ passed, failed, demos }, null, 2)
            : `${passed} passed, ${failed} failed`,
        );
        process.exitCode = demos.some((demo) => demo.status === 'invalid') ? 2 : failed > 0 ? 1 : 0;
      }),
  );
