// How many breaks of the example app a check catches with no `expect` to help it, and whether a
// harmless change fails one. Usage: npm run bench -- breaks [--shard I/N] [PART OF A NAME ...]
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { printDemo } from '../src/demo/print.js';
import type { Step } from '../src/demo/steps.js';
import { check, type CheckOptions, type CheckResult } from '../src/director/check.js';
import { withRuntime, type Lease } from '../src/director/lease.js';
import { lockFileOf } from '../src/heal/lock-file.js';
import { loadDemo } from '../src/project/demos.js';
import { loadProject } from '../src/project/project.js';
import { copyExample } from '../test/example/copy.js';
import { removeProjects } from '../test/support/cli.js';
import { BREAKS } from './changes/breaks.js';
import type { Change } from './changes/change.js';
import { HARMLESS } from './changes/harmless.js';
import { shareClock, startProxy, type Meddling } from './support/proxy.js';

const { values, positionals } = parseArgs({
  options: { shard: { type: 'string', default: '1/1' } },
  allowPositionals: true,
});
const [shard = 1, shards = 1] = values.shard.split('/').map(Number);
const isChosen = ([name]: Change): boolean =>
  positionals.length === 0 || positionals.some((part) => name.includes(part));
const changes = [...BREAKS, ...HARMLESS]
  .filter(isChosen)
  .sort((a, b) => a[1].localeCompare(b[1]))
  .filter((_change, at, all) => Math.floor((at * shards) / all.length) === shard - 1);

const { dir, baseUrl } = await copyExample();
const proxy = await startProxy(baseUrl);
const project = await loadProject({ dir });

type Check = (options: CheckOptions) => Promise<CheckResult>;

/** Takes a demo's `expect` steps out and approves it. Answers with a check that starts from there. */
async function approved(lease: Lease, name: string): Promise<Check> {
  const entry = await loadDemo(project, name);
  const bare = (steps: Step[]): Step[] => steps.filter(({ kind }) => kind !== 'expect');
  const { demo } = entry;
  const text = printDemo({ ...demo, setup: bare(demo.setup), steps: bare(demo.steps) });
  writeFileSync(entry.file, text);
  proxy.meddling = {};
  const { error } = await check(lease, entry, { update: true, strict: true, trace: false });
  if (error) throw new Error(error.message);
  const lock = readFileSync(lockFileOf(entry));
  return (options) => {
    writeFileSync(entry.file, text);
    writeFileSync(lockFileOf(entry), lock);
    return check(lease, entry, { ...options, trace: false });
  };
}

/** A change that no longer fits the example would pass for a harmless one. */
function watched({ answer, redirect, rewrite, delayMs }: Meddling, used: () => void): Meddling {
  const noting = <T>(result: T, unchanged?: T): T => (result !== unchanged && used(), result);
  return {
    answer: (line) => noting(answer?.(line)),
    redirect: (line) => noting(redirect?.(line)),
    rewrite: rewrite && ((body, line) => noting(rewrite(body, line), body)),
    delayMs: delayMs && (() => noting(delayMs())),
  };
}

const counts = new Map<string, number>();
async function tryChanges(lease: Lease): Promise<void> {
  const checks = new Map<string, Check>();
  for (const change of changes) {
    const [name, demo, meddling] = change;
    if (!checks.has(demo)) checks.set(demo, await approved(lease, demo));
    let isUsed = false;
    proxy.meddling = watched(meddling, () => (isUsed = true));
    const isBreak = BREAKS.includes(change);
    const { status, error, warnings } = await checks.get(demo)!({ heal: !isBreak });
    if (!isUsed) throw new Error(`"${name}" changes nothing in the example.`);
    const outcome = `${isBreak ? 'break' : 'harmless'}, ${status === 'passed' && warnings ? 'warned' : status}`;
    counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
    const [said = ''] = (error?.reason ?? warnings?.[0]?.message ?? '').split('\n');
    console.log(`${outcome}: ${name}. ${said.replaceAll(proxy.url, '').slice(0, 160)}`);
    if (error && !isBreak) console.error(error.reason);
  }
}

try {
  await withRuntime(project, {}, async ({ runtime }) => {
    await runtime.app(baseUrl);
    shareClock(project.stateDir, baseUrl, proxy.url);
    await withRuntime({ ...project, baseUrl: proxy.url }, {}, tryChanges);
  });
} finally {
  proxy.close();
  removeProjects();
}
console.log('\n| Change, and its check | Count |\n|---|---|');
for (const [outcome, count] of [...counts].sort()) console.log(`| ${outcome} | ${count} |`);
