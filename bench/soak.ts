// Checks each example demo many times in a row: as it is, then with every response of the app
// delayed at random. Usage: npm run bench -- soak [ROUNDS] [DEMO ...]
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';
import { check } from '../src/director/check.js';
import { withRuntime } from '../src/director/lease.js';
import { findDemo } from '../src/project/demos.js';
import { loadProject, type Project } from '../src/project/project.js';
import { EXAMPLE_DEMOS, copyExample } from '../test/example/copy.js';
import { removeProjects } from '../test/support/cli.js';
import { median } from './support/median.js';

const LONGEST_DELAY_MS = 500;

const [count = '50', ...named] = process.argv.slice(2);
const rounds = Number(count);
const demos = named.length > 0 ? named : EXAMPLE_DEMOS;
if (!Number.isInteger(rounds) || rounds < 1) {
  console.error('Usage: npm run bench -- soak [ROUNDS] [DEMO ...]');
  process.exit(2);
}

/** Each response has a delay of its own, so answers also overtake one another. */
async function startSlowProxy(appUrl: string): Promise<{ url: string; close(): void }> {
  const server = createServer((request, response) => {
    const { method, headers, url: path } = request;
    const upstream = forward(appUrl, { method, headers, path }, (answer) => {
      setTimeout(() => {
        response.writeHead(answer.statusCode ?? 502, answer.headers).flushHeaders();
        pipeline(answer, response, () => {});
      }, Math.random() * LONGEST_DELAY_MS);
    });
    upstream.on('error', () => response.destroy());
    response.on('close', () => upstream.destroy());
    request.pipe(upstream);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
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
        const { error, durationMs } = await check(lease, entry);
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
const proxy = await startSlowProxy(baseUrl);
console.log('| Demo | Responses | Passed | Median check |\n|---|---|---|---|');
const failures = await withRuntime(project, {}, async ({ runtime }) => {
  await runtime.app(baseUrl);
  const plain = await soak(project, 'as they come');
  return (
    plain + (await soak({ ...project, baseUrl: proxy.url }, `up to ${LONGEST_DELAY_MS} ms late`))
  );
}).finally(proxy.close);

if (failures === 0) removeProjects();
else console.error(`Screenshots and traces of the failures are in ${dir}.`);
process.exitCode = failures === 0 ? 0 : 1;
