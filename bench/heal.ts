/**
 * How many changed pages `check --heal` mends, and whether it ever acts on a look-alike.
 * Arguments: `first`, `second` or `third` for one set, `--no-lock` for demos without a lock file, `--verbose`.
 */
import { parseArgs } from 'node:util';
import { withRuntime } from '../src/director/lease.js';
import { loadProject } from '../src/project/project.js';
import { runTrials, type Trial } from '../test/heal/corpus.js';
import { FIRST_SET } from '../test/heal/first-set.js';
import { SECOND_SET } from '../test/heal/second-set.js';
import { THIRD_SET } from '../test/heal/third-set.js';
import { makeProject, removeProjects } from '../test/support/cli.js';
import { serveSite } from '../test/support/site.js';

const SETS = { first: FIRST_SET, second: SECOND_SET, third: THIRD_SET };
const { values, positionals } = parseArgs({
  options: { verbose: { type: 'boolean' }, 'no-lock': { type: 'boolean' } },
  allowPositionals: true,
});

function row(label: string, trials: Trial[]): string {
  const share = (isGone: boolean, outcome: Trial['outcome']): string => {
    const group = trials.filter((trial) => trial.isGone === isGone && trial.outcome !== 'unbroken');
    return `${group.filter((trial) => trial.outcome === outcome).length} of ${group.length}`;
  };
  return `| ${label} | ${share(false, 'mended')} | ${share(false, 'wrong')} | ${share(true, 'wrong')} |`;
}

const site = await serveSite();
const project = await loadProject({ dir: makeProject({ 'demos/.keep': '' }), baseUrl: site.url });
const [rows, remarks]: [string[], string[]] = [[], []];
try {
  await withRuntime(project, {}, async ({ runtime }) => {
    for (const [name, cases] of Object.entries(SETS)) {
      if (positionals.length > 0 && !positionals.includes(name)) continue;
      const trials = await runTrials(runtime, site, cases, { lock: !values['no-lock'] });
      rows.push(row(`${name} set`, trials));
      for (const { name: change, isGone, outcome, said = '' } of trials) {
        if (outcome === (isGone ? 'refused' : 'mended') && !values.verbose) continue;
        remarks.push(`${outcome}: ${change}`);
        if (values.verbose) remarks.push(said);
      }
    }
  });
} finally {
  await site.close();
  removeProjects();
}
console.log(
  '| Cases | Changes mended | Changes mended wrongly | Look-alikes acted on |\n|---|---|---|---|',
);
console.log([...rows, '', ...remarks].join('\n'));
