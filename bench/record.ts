/**
 * The whole `record` command over the length of its video, and where the time goes.
 * Usage: npm run bench -- record [--runs 5] [--demo NAME]... [--mode plain|film|preview|playwright]...
 * With `--project DIR`, the demos are that project's.
 */
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { packageRoot } from '../src/support/paths.js';
import { makeProject, removeProjects } from '../test/support/cli.js';
import { probe } from '../test/video/frames.js';
import { ADMIN, startAdmin } from './support/admin.js';
import { median } from './support/median.js';
import { filmWithPeer, servePeer } from './support/playwright-video.js';
import { usageOf, type Usage } from './support/usage.js';

const EXAMPLES = readdirSync(path.join(packageRoot, 'demos')).flatMap(
  (file) => /^(.+)\.yaml$/.exec(file)?.[1] ?? [],
);
const FLAGS: Record<string, string[]> = {
  plain: ['--look', 'plain'],
  film: ['--look', 'film'],
  preview: ['--look', 'film', '--preview'],
};
const BINARY = path.join(packageRoot, 'bin', 'showrunner.js');

/** On Django's admin: a server-rendered app that is already running. */
const ADMIN_DEMO = {
  title: 'Edit a member',
  setup: [
    { goto: '/admin/' },
    { fill: { target: { label: 'Username' }, text: ADMIN.username } },
    { fill: { target: { label: 'Password' }, text: ADMIN.password } },
    { click: { role: 'button', name: 'Log in' } },
  ],
  steps: [
    { subtitle: 'Everyone who can sign in is listed under Users.' },
    { click: { role: 'link', name: 'Users' } },
    { subtitle: 'Search by name or by address.' },
    { type: { target: '#searchbar', text: 'member10@' } },
    { press: 'Enter' },
    { click: { role: 'link', name: 'member10' } },
    { subtitle: 'Give them a name, and an address that works.' },
    { type: { target: { label: 'First name' }, text: 'Inês' } },
    { type: { target: { label: 'Last name' }, text: 'Carvalho' } },
    { type: { target: { label: 'Email address' }, text: 'member10@example.com' } },
    { subtitle: 'Save, and the list has the change.' },
    { click: { role: 'button', name: 'Save' } },
    { highlight: { text: 'was changed successfully' } },
  ],
};

await servePeer();

const { values: asked } = parseArgs({
  options: {
    runs: { type: 'string', default: '5' },
    demo: { type: 'string', multiple: true, default: ['admin', ...EXAMPLES] },
    mode: { type: 'string', multiple: true, default: [...Object.keys(FLAGS), 'playwright'] },
    project: { type: 'string', default: packageRoot },
  },
});

const django = asked.demo.includes('admin') ? await startAdmin() : undefined;
const scratch = makeProject({
  'demos/admin.yaml': JSON.stringify({ start_at: `${django?.url}/admin/`, ...ADMIN_DEMO }),
});
const lengthOf = (file: string): number => Number(probe(file).format.duration);
const middle = (runs: Usage[], of: (run: Usage) => number | undefined): number =>
  median(runs.map((run) => of(run) ?? 0));

function printTable(rows: (string | number)[][]): void {
  const lines = rows.map((cells) => `| ${cells.join(' | ')} |`);
  console.log(['', lines[0], `${'|---'.repeat(rows[0]!.length)}|`, ...lines.slice(1)].join('\n'));
}

/** Stages overlap, so their times do not add up to the command's. */
function printProfile(demo: string, modes: [mode: string, runs: Usage[]][]): void {
  const row = (name: string, cell: (runs: Usage[]) => string): string[] => [
    name,
    ...modes.map(([, runs]) => cell(runs)),
  ];
  const keys = (part: 'timings' | 'cpuSeconds'): string[] =>
    [...new Set(modes.flatMap(([, runs]) => Object.keys(runs[0]![part])))].sort();
  const timing = (name: string): string[] =>
    row(name, (runs) => {
      const times = middle(runs, (run) => run.timings[name]?.times);
      const seconds = (middle(runs, (run) => run.timings[name]?.ms) / 1000).toFixed(1);
      return times > 1 ? `${seconds} (${times})` : times ? seconds : '';
    });
  const cpu = (name: string): string[] =>
    row(`CPU: ${name}`, (runs) => middle(runs, (run) => run.cpuSeconds[name]).toFixed(1));
  printTable([
    [`${demo}: seconds (times)`, ...modes.map(([mode]) => mode)],
    ...keys('timings').map(timing),
    ...keys('cpuSeconds').map(cpu),
  ]);
}

async function measure(demo: string): Promise<(string | number)[][]> {
  const project = demo === 'admin' ? scratch : asked.project;
  const [rows, profiles]: [(string | number)[][], [string, Usage[]][]] = [[], []];
  for (const mode of asked.mode) {
    const flags = FLAGS[mode];
    const file = path.join(scratch, `${demo}.${flags ? 'mp4' : 'webm'}`);
    const args = [BINARY, 'record', demo, '--project', project, '-o', file, ...(flags ?? [])];
    const read = await (flags ? usageOf(args) : filmWithPeer(project, demo, file));
    // Playwright films in real time, so its runs hardly differ.
    const runs = flags ? [] : [read];
    while (flags && runs.length < Number(asked.runs))
      runs.push({ ...(await usageOf(args, { isTimed: true })), cpuSeconds: read.cpuSeconds });
    const length = flags ? runs[0]!.timings.video!.ms / 1000 : lengthOf(file);
    const seconds = middle(runs, (run) => run.seconds);
    const size = mode === 'preview' ? '' : `${(statSync(file).size / 1e6).toFixed(1)} MB`;
    const peak = `${read.peakMb.toFixed(0)} MB`;
    const ratio = (seconds / length).toFixed(2);
    rows.push([demo, mode, `${length.toFixed(1)} s`, `${seconds.toFixed(1)} s`, ratio, size, peak]);
    if (flags) profiles.push([mode, runs]);
  }
  if (profiles.length > 0) printProfile(demo, profiles);
  return rows;
}

try {
  // The first run of the example also creates its database.
  if (asked.demo.some((demo) => EXAMPLES.includes(demo)))
    await usageOf([BINARY, 'check', 'search_drafts', '--project', packageRoot]);
  const rows = [];
  for (const demo of asked.demo) rows.push(...(await measure(demo)));
  printTable([['Demo', 'Mode', 'Video', 'Command', 'Ratio', 'File', 'Peak memory'], ...rows]);
  console.log(`\nMedians of ${asked.runs} runs. Memory and CPU are from one more.`);
} finally {
  await django?.stop();
  removeProjects();
}
