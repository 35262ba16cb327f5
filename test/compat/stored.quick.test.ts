import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import postgres from 'postgres';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { loadDemo } from '../../src/index.js';
import { createHandler } from '../../src/web/index.js';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { startAgent, type Agent } from '../support/mcp.js';
import { startPostgres } from '../support/postgres.js';
import { storedFiles, storedProject } from './fixtures.js';

afterAll(removeProjects);

describe('a project that 0.1.0 left', () => {
  let dir: string;
  let agent: Agent;
  beforeAll(async () => {
    dir = storedProject();
    // With a draft, a query would first replay it in a browser.
    rmSync(path.join(dir, '.showrunner', 'drafts'), { recursive: true });
    agent = await startAgent(['--project', dir]);
  });
  afterAll(() => agent.close());

  test('has its demo', async () => {
    expect(await loadDemo('save_post', { dir })).toMatchObject({
      title: 'Save a post',
      startAt: '/editor',
      seed: 'blog',
      now: '2026-03-02T10:00:00Z',
      viewport: { width: 1024, height: 640 },
      steps: [
        { kind: 'subtitle', text: 'Name it: then save.' },
        { kind: 'fill', target: { label: 'Title' }, text: '${seed.ines.name}' },
        { kind: 'click', target: 'save', timeout: 1000 },
        { kind: 'expect', text: 'Saved Inês' },
      ],
    });
  });

  test("has its seed's cast for the in-app player", async () => {
    const url = 'http://localhost/demo-director/demos/save_post/script.json';
    const response = await createHandler({ dir })(new Request(url));
    expect(await response.text()).toContain('"text":"Inês"');
  });

  test('has its draft', async () => {
    const resumer = await startAgent(['--project', storedFiles()]);
    onTestFinished(resumer.close);
    const draft = await resumer.ok('demo_list', { name: 'draft' });
    expect(draft).toContain('Unfinished');
    expect(draft).toMatch(
      /1\. subtitle: Tom writes\.\s+2\. type: .*By \$\{seed\.tom\.name\}.*\s+3\. click: save/,
    );
  });

  test('has the rows of its embedded database', async () => {
    const rows = await agent.ok('seed_query', {
      sql: `select concat_ws('/', p.id, name, status, price, p.created_at at time zone 'UTC', right(title, 5))
        from posts p join authors a on a.id = author_id`,
    });
    expect(rows).toContain('1/Inês/published/7.50/2026-07-02 13:30:00/today');
    expect(rows).toContain('2/Inês/draft/2026-07-03 11:30:00/ next');
  });

  test("runs its seed with its own command, in its config's zone, from the stored sequences", async () => {
    const { stdout, stderr, code } = await runCli(
      ['seed', 'blog', '--json', '--now', '2026-03-02T10:00:00Z'],
      { cwd: dir },
    );
    expect(code, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      now: '2026-07-02T13:30:00.000Z',
      cast: {
        ines: { id: 2, name: 'Inês', created_at: '2026-07-01T08:00:00.000Z' },
        launch: {
          id: 3,
          author_id: 2,
          title: 'We "launched" today',
          status: 'published',
          price: '7.50',
        },
        next: {
          id: 4,
          title: 'What comes next',
          price: null,
          created_at: '2026-07-03T11:30:00.000Z',
        },
      },
    });
  });
});

/** A checkpoint restores only into the database it was taken of, so this names another in it. */
function readdressed(checkpoint: string, id: string): string {
  const lines = checkpoint.trimEnd().split('\n');
  const manifest = `${lines.at(-2)!.replace(/(?<="database":\{"id":")[^"]+/, id)}\n`;
  const hash = createHash('sha256').update(manifest).digest('hex');
  const size = String(Buffer.byteLength(manifest)).padStart(12, '0');
  return `${lines.slice(0, -2).join('\n')}\n${manifest}${hash} ${size}\n`;
}

test('a checkpoint that 0.1.0 left brings its rows back', async () => {
  const stored = (ending: string) =>
    readFileSync(new URL(`../sandbox/fixtures/version-1.${ending}`, import.meta.url), 'utf8');
  const server = await startPostgres();
  const url = await server.createDatabase(stored('sql'));
  const sql = postgres(url, { max: 1, onnotice() {} });
  onTestFinished(() => sql.end().finally(server.stop));
  await sql`truncate users, events restart identity cascade`;
  await sql`refresh materialized view totals`;
  const [database] = await sql`select system_identifier || '/' || oid as id
    from pg_control_system(), pg_database where datname = current_database()`;
  const cwd = makeProject({
    '.showrunner/checkpoints/1797824752824-0123456789abcdef.checkpoint': readdressed(
      stored('checkpoint'),
      database!.id,
    ),
  });

  const { code, stderr } = await runCli(['restore', '--database-url', url], { cwd });
  expect(code, stderr).toBe(0);
  expect(
    await sql`select name, mood, desk::text, body from users join posts on author = users.id order by users.id`,
  ).toEqual([
    { name: 'Inês', mood: 'keen', desk: '(Porto,2)', body: 'Two\nlines, a\ttab and a \\' },
    { name: 'Tom', mood: null, desk: null, body: '' },
  ]);
  expect(
    await sql`select data::text, count::int, nextval('posts_id_seq')::int from events, totals`,
  ).toEqual([{ data: '{"price": 1.10}', count: 2, nextval: 3 }]);
});
