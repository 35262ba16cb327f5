import { afterAll, expect, test } from 'vitest';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { startAgent } from '../support/mcp.js';
import { startPostgres } from '../support/postgres.js';
import { serveSite } from '../support/site.js';

afterAll(removeProjects);

test("a base URL's password signs in, and is in no output", async () => {
  const site = await serveSite({
    '/': ({ headers }, response) => {
      const isIn = headers.authorization === `Basic ${btoa('ines:gate/keeper')}`;
      response.writeHead(isIn ? 200 : 401, { 'www-authenticate': 'Basic' }).end('Inside');
    },
  });
  const cwd = makeProject({
    'demos/a.yaml': 'steps:\n  - expect: {text: Inside}\n  - goto: /gone\n',
  });
  const baseUrl = site.url.replace('//', '//ines:gate%2Fkeeper@');
  const { stdout, stderr } = await runCli(['check', '--base-url', baseUrl], { cwd });
  await site.close();
  expect(stdout + stderr).toMatch(/a.yaml:3:.*404/);
  expect(stdout + stderr).not.toContain('keeper');
});

test('an agent sees no hash or token of the cast, and can still use one in a step', async () => {
  const token = '7c1e9a40b6d25f83e0a4';
  const [server, site] = await Promise.all([
    startPostgres(),
    serveSite({ '/': '', [`/${token}`]: `Joined with ${token}` }),
  ]);
  const url = await server.createDatabase('create table users (name text, pw text, token text)');
  const flags = ['--project', makeProject(), '--base-url', site.url, '--database-url', url];
  const agent = await startAgent(flags);
  try {
    const script = `add_user {as: ines name: "Ines" pw: bcrypt("x") token: "${token}"}`;
    const cast = await agent.ok('seed_run', { script, save_as: 'one' });
    expect(cast).toContain('{name: "Ines", pw: "••••••", token: "••••••"}');
    const sql = 'select name, pw, token, token as t from users';
    expect(await agent.ok('seed_query', { sql })).toContain('Ines | •••••• | •••••• | ••••••');
    await agent.ok('demo_start');
    const page = await agent.ok('browser_goto', { url: '/${seed.ines.token}' });
    expect(page).toContain('Joined with ••••••');
    expect(page).not.toContain(token);
  } finally {
    await agent.close();
    await Promise.all([server.stop(), site.close()]);
  }
});
