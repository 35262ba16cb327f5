// Checks each example demo many times in a row against its lock file: as it is, then with every
// response of the app delayed at random. A warning counts as a failure.
// Usage: npm run bench -- soak [ROUNDS] [DEMO ...] [--late], where --late runs only the second half.
import { check } from '../src/director/check.js';
import { withRuntime } from '../src/director/lease.js';
import { findDemo } from '../src/project/demos.js';
import { loadProject, type Project } from '../src/project/project.js';
import { EXAMPLE_DEMOS, copyExample } from '../test/example/copy.js';
import { removeProjects } from '../test/support/cli.js';
import { median } from './support/median.js';
import { shareClock, startProxy } from './support/proxy.js';

const LONGEST_DELAY_MS = 500;

const [count = '40', ...named] = process.argv.slice(2).filter((it) => it !== '--late');
const rounds = Number(count);
const demos = named.length > 0 ? named : EXAMPLE_DEMOS;
if (!Number.isInteger(rounds) || rounds < 1) {
  console.error('Usage: npm run bench -- soak [ROUNDS] [DEMO ...]');
  process.exit(2);
}

/** Prints a row for each demo, and answers with the number of failures. */
function soak(project: Project, responses: string): Promise<number> {
  return withRuntime(project, {}, async (lease) => {
    let failures = 0;
    for (const name of demos) {
      const entry = await findDemo(project, name);
      const times: number[] = [];
      let passed = 0;
      for (let round = 1; round <= rounds; round++) {
        const { error, durationMs } = await check(lease, entry, { strict: true, trace: false });
        times.push(durationMs);
        if (error) console.error(`${name}, ${responses}, round ${round}:\n${error.message}`);
        else passed++;
      }
      failures += rounds - passed;
      const seconds = (median(times) / 1000).toFixed(1);
      console.log(`| ${name} | ${responses} | ${passed} of ${rounds} | ${seconds} s |`);
    }
    return failures;
  });
}

const { dir, baseUrl } = await copyExample();
const project = await loadProject({ dir });
const proxy = await startProxy(baseUrl);
// Each response has a delay of its own, so answers also overtake one another.
proxy.meddling = { delayMs: () => Math.random() * LONGEST_DELAY_MS };
console.log('| Demo | Responses | Passed | Median check |\n|---|---|---|---|');
const failures = await withRuntime(project, {}, async (lease) => {
  for (const name of demos) {
    const { error } = await check(lease, await findDemo(project, name), { update: true });
    if (error) throw new Error(error.message);
  }
  await lease.release();
  const plain = process.argv.includes('--late') ? 0 : await soak(project, 'as they come');
  shareClock(project.stateDir, baseUrl, proxy.url);
  return (
    plain + (await soak({ ...project, baseUrl: proxy.url }, `up to ${LONGEST_DELAY_MS} ms late`))
  );
}).finally(proxy.close);

if (failures === 0) removeProjects();
else console.error(`Screenshots of the failures are in ${dir}.`);
process.exitCode = failures === 0 ? 0 : 1;
