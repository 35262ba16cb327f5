import postgres from 'postgres';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { freePort } from '../support/ports.js';
import { endOfDemo, startServe } from '../web/browse.js';
import { startDjango } from './django.js';

afterAll(removeProjects);

const SEED = `
delete_auth_user {username: "admin" cascade: true}
delete_auth_user {username: "grace" cascade: true}
add_auth_user {
  username: "admin" password: pbkdf2("open sesame") first_name: "" last_name: "" email: ""
  is_superuser: true is_staff: true is_active: true date_joined: 🕒-90d
}
add_auth_user {
  as: grace username: "grace" password: "!" first_name: "Grace" last_name: "" email: ""
  is_superuser: false is_staff: false is_active: true date_joined: 🕒-30d
}`;

const DEMO = `title: Promote a colleague
start_at: /admin/auth/user/
seed: staff
setup:
  - goto: /admin/logout/
steps:
  - subtitle: Meet \${seed.grace.first_name}.
  - click: { role: link, name: grace }
  - expect: { url: "/admin/auth/user/\${seed.grace.id}/change/" }
  - type: { target: { label: Last name }, text: Amadi }
  - check: { label: Staff status }
  - click: { role: button, name: Save }
  - expect: { text: was changed successfully }
`;

it("plays a demo in Django's admin, by a script tag from another origin", async () => {
  const port = await freePort();
  const django = await startDjango({ playerUrl: `http://127.0.0.1:${port}/player.js` });
  onTestFinished(() => django.stop());
  const dir = makeProject({ 'demos/seeds/staff.dgen': SEED, 'demos/promote.yaml': DEMO });
  const places = ['--project', dir, '--base-url', django.url, '--database-url', django.databaseUrl];
  const library = await startServe(['--port', String(port), ...places]);
  onTestFinished(async () => void (await library.stop()));
  const browser = await launchBrowser(undefined, { headless: true });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);

  await page.goto(`${django.url}/admin/login/?showrunner=promote`);
  expect(await endOfDemo(page)).toContain('needs its seed "staff" to run first');
  await page.getByRole('link', { name: 'All demos' }).click();
  await page.getByRole('link', { name: 'Play Promote a colleague' }).click();
  await page.getByRole('button', { name: 'Run the seed and play' }).click();
  await page.getByLabel('Username').fill('admin');
  await page.getByLabel('Password').fill('open sesame');
  await page.getByRole('button', { name: 'Log in' }).click();
  expect(await endOfDemo(page)).toBe('finished');

  const sql = postgres(django.databaseUrl, { max: 1 });
  onTestFinished(() => sql.end());
  const [grace] = await sql`select last_name, is_staff from auth_user where username = 'grace'`;
  expect(grace).toEqual({ last_name: 'Amadi', is_staff: true });
  // Django logs each save, so a step repeated after a page load would show here.
  expect(await sql`select from django_admin_log`).toHaveLength(1);
});
