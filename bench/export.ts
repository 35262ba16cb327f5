/** The whole `showrunner export` command in each format, against `check` of the same demo. */
import { execFile } from 'node:child_process';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { EXPORT_FORMATS } from '../src/export/formats.js';
import { packageRoot } from '../src/support/paths.js';
import { copyExample } from '../test/example/copy.js';
import { makeProject, removeProjects } from '../test/support/cli.js';
import { ADMIN, startAdmin } from './support/admin.js';
import { median } from './support/median.js';

const ROUNDS = Number(process.argv[2] ?? 5);

const django = await startAdmin();
const link = (name: string): object => ({ click: { role: 'link', name } });
const edit = (user: string): object[] => [
  link(user),
  { type: { target: { label: 'First name' }, text: 'Inês' } },
  { type: { target: { label: 'Last name' }, text: 'Carvalho' } },
  { screenshot: user },
  { click: { role: 'button', name: 'Save' } },
];
const admin = {
  version: 1,
  start_at: `${django.url}/admin/`,
  steps: [
    { fill: { target: { label: 'Username' }, text: ADMIN.username } },
    { fill: { target: { label: 'Password' }, text: ADMIN.password } },
    { press: 'Enter' },
    link('Users'),
    ...['member10', 'member11', 'member12'].flatMap(edit).slice(0, -1),
  ],
};
const example = readFileSync(path.join(packageRoot, 'demos', 'reader_comment.yaml'), 'utf8');
const scratch = makeProject({
  'example.yaml': example.replace(
    /^ {2}- highlight: \{.*\n/gm,
    (line, at) => `${line}  - screenshot: at-${at}\n`,
  ),
  'admin.yaml': JSON.stringify(admin),
});
const SCENARIOS = {
  "The example's `reader_comment`, 10 actions": [
    'example.yaml',
    '--project',
    (await copyExample()).dir,
  ],
  "Django's admin, 15 actions": ['admin.yaml'],
};

async function seconds(...args: string[]): Promise<number> {
  const started = performance.now();
  const binary = path.join(packageRoot, 'bin', 'showrunner.js');
  await promisify(execFile)(process.execPath, [binary, ...args], { cwd: scratch });
  return (performance.now() - started) / 1000;
}

function weightOf(dir: string): string {
  const bytes = readdirSync(dir).reduce(
    (sum, name) => sum + statSync(path.join(dir, name)).size,
    0,
  );
  return `${Math.round(bytes / 1000)} KB`;
}

try {
  console.log(
    `Medians of ${ROUNDS} alternating runs, from the start of Node to its exit, and the ratio to check.\n`,
  );
  console.log(`| | check | ${EXPORT_FORMATS.join(' | ')} | The click-through's weight |`);
  console.log('|---|---|---|---|---|---|');
  for (const [name, [file = '', ...flags]] of Object.entries(SCENARIOS)) {
    const demo = [path.join(scratch, file), ...flags];
    const times: number[][] = [[], ...EXPORT_FORMATS.map(() => [])];
    let output = '';
    for (let round = 0; round < ROUNDS; round++) {
      times[0]!.push(await seconds('check', ...demo));
      for (const [at, format] of EXPORT_FORMATS.entries()) {
        output = makeProject();
        times[at + 1]!.push(await seconds('export', ...demo, '--format', format, '-o', output));
      }
    }
    const [check = 0, ...exports] = times.map(median);
    const cells = exports.map((time) => `${time.toFixed(2)} s, ${(time / check).toFixed(2)}`);
    console.log(`| ${name} | ${check.toFixed(2)} s | ${cells.join(' | ')} | ${weightOf(output)} |`);
  }
} finally {
  await django.stop();
  removeProjects();
}
