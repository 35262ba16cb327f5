/** The whole `showrunner check` command, against a plain Playwright script that does the same. */
import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { findBrowser } from '../src/browser/find.js';
import { packageRoot } from '../src/support/paths.js';
import { makeProject, removeProjects } from '../test/support/cli.js';
import { serveSite } from '../test/support/site.js';
import { ADMIN, startAdmin } from './support/admin.js';
import { median } from './support/median.js';

const ROUNDS = Number(process.argv[2] ?? 7);

/** A step, and the line of Playwright that does the same. */
type Action = [step: object, code: string];

const text = JSON.stringify;
const byRole = (role: string, name: string): string =>
  `page.getByRole('${role}', { name: ${text(name)}, exact: true })`;
const click = (role: string, name: string): Action => [
  { click: { role, name } },
  `${byRole(role, name)}.click()`,
];
const fill = (label: string, value: string): Action => [
  { fill: { target: { label }, text: value } },
  `page.getByLabel(${text(label)}).fill(${text(value)})`,
];
const type = (label: string, value: string): Action => [
  { type: { target: { label }, text: value } },
  `page.getByLabel(${text(label)}).clear(); await page.getByLabel(${text(label)}).pressSequentially(${text(value)})`,
];
const see = (words: string): Action => [
  { expect: { text: words } },
  `page.getByText(${text(words)}).first().waitFor()`,
];
const narrate: Action = [{ subtitle: 'Narration costs a check nothing.' }, 'undefined'];

const NOTES = `<form onsubmit="event.preventDefault(); add()"><label>Note <input id="note"></label><button>Add</button></form><ul id="list"></ul>
  <script>async function add() { await fetch('/save', { method: 'POST', body: note.value }); list.appendChild(document.createElement('li')).textContent = 'Saved ' + note.value; note.value = '' }</script>`;

const [site, django] = [await serveSite({ '/': NOTES, '/save': '' }), await startAdmin()];

const SCENARIOS: Record<string, { start: string; actions: Action[] }> = {
  "Django's admin: sign in, find a user, edit and save": {
    start: `${django.url}/admin/`,
    actions: [
      fill('Username', ADMIN.username),
      fill('Password', ADMIN.password),
      click('button', 'Log in'),
      narrate,
      click('link', 'Users'),
      click('link', 'member10'),
      type('First name', 'Inês'),
      type('Last name', 'Carvalho'),
      fill('Email address', 'ines@example.com'),
      click('button', 'Save'),
      see('was changed successfully'),
    ],
  },
  'A page that answers at once: type, click and expect, ten times': {
    start: `${site.url}/`,
    actions: Array.from({ length: 10 }, (_, n) => [
      narrate,
      type('Note', `note number ${n}`),
      click('button', 'Add'),
      see(`Saved note number ${n}`),
    ]).flat(),
  },
};

function plainScript(start: string, actions: Action[]): string {
  const { executable } = findBrowser(undefined, { headless: true });
  return `import { chromium } from ${text(import.meta.resolve('playwright'))};
    const browser = await chromium.launch({ executablePath: ${text(executable)} });
    const page = await browser.newPage();
    await page.goto(${text(start)});
    ${actions.map(([, code]) => `await ${code};`).join('\n')}
    await browser.close();`;
}

async function seconds(cwd: string, ...args: string[]): Promise<number> {
  const started = performance.now();
  await promisify(execFile)(process.execPath, args, { cwd });
  return (performance.now() - started) / 1000;
}

try {
  console.log(
    `Medians of ${ROUNDS} alternating runs, from the start of Node to its exit. Only Showrunner keeps a trace and has a lock file.\n`,
  );
  console.log('| | showrunner check | Playwright script | Ratio |\n|---|---|---|---|');
  for (const [name, { start, actions }] of Object.entries(SCENARIOS)) {
    const project = makeProject({
      'demos/bench.yaml': text({
        version: 1,
        start_at: start,
        steps: actions.map(([step]) => step),
      }),
      'plain.mjs': plainScript(start, actions),
    });
    const bin = path.join(packageRoot, 'bin', 'showrunner.js');
    await seconds(project, bin, 'check', '--update');
    const [ours, plain]: [number[], number[]] = [[], []];
    while (ours.length < ROUNDS) {
      ours.push(await seconds(project, bin, 'check'));
      plain.push(await seconds(project, 'plain.mjs'));
    }
    const [our, their] = [median(ours), median(plain)];
    console.log(
      `| ${name} | ${our.toFixed(2)} s | ${their.toFixed(2)} s | ${(our / their).toFixed(2)} |`,
    );
  }
} finally {
  await Promise.all([site.close(), django.stop()]);
  removeProjects();
}
