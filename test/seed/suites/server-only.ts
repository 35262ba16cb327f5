import { expect, it, onTestFinished, vi } from 'vitest';
import { openDatabase } from '../../../src/database/open.js';
import { queryDatabase } from '../../../src/database/query.js';
import { openSandbox } from '../../../src/sandbox/sandbox.js';
import { describeDatabase } from '../../../src/seed/describe.js';
import { makeProject, runCli, startCli } from '../../support/cli.js';
import { startPgBouncer } from '../../support/pgbouncer.js';
import { NOW, type TestDatabase } from '../database.js';

const PATIENT = { timeout: 60_000 };

export function serverOnly(db: TestDatabase): void {
  const sleeping = () => db.column(`select pid from pg_stat_activity where wait_event = 'PgSleep'`);
  const untilSleeping = (count: number) =>
    vi.waitFor(async () => expect(await sleeping()).toHaveLength(count), PATIENT);
  const SLOW = 'add_user {name: "a"} sql {query: "select pg_sleep(600)"}';

  it('lets two seeds take turns', async () => {
    await db.reset('drizzle');
    // Without add_, which takes a lock on its sequence, only the turn keeps these apart.
    const script = `sql {query: "insert into billing.users select count(*) + 1, null from billing.users, pg_sleep(0.1)"}`;
    const commands = [{ name: 'pause', run() {} }];
    await Promise.all([1, 2, 3].map(() => db.seed(`${script} pause {}`, { commands })));
    expect(await db.column('select id from billing.users order by 1')).toEqual([1, 2, 3]);
  });

  it.runIf(process.platform !== 'win32')(
    "keeps the sandbox's turn and Prisma's schema through PgBouncer",
    async () => {
      await db.reset('drizzle');
      const pooler = await startPgBouncer(db.database.url);
      onTestFinished(async () => void (await pooler.stop()));
      const database = await openDatabase({ url: `${pooler.url}?schema=billing&pgbouncer=true` });
      const sandbox = await openSandbox(database, { stateDir: makeProject() });
      const onWait = vi.fn();
      const next = database.lock('sandbox', { onWait });
      await vi.waitFor(async () => expect(await sandbox.wanted()).toBe(true), PATIENT);
      expect(onWait).toHaveBeenCalled();

      for (const id of [1, 2])
        await db.seed(`add_user {id: ${id}} find_user {id: ${id}}`, { database });
      expect(await db.column('select id from billing.users order by 1')).toEqual([1, 2]);
      expect((await queryDatabase(database, 'select count(*) from users')).rows).toEqual([[2]]);
      expect(await describeDatabase(database, { commands: [], seeds: [] })).toContain(
        'public.users:',
      );
      await sandbox.close();
      expect(await db.column('select id from billing.users')).toEqual([]);
      await (await next).release();
    },
  );

  it('writes nothing when cancelled or killed, and frees the database', async () => {
    await db.reset('drizzle');
    const before = await db.dump();
    const stop = new AbortController();
    const cancelled = db.failure(SLOW, { signal: stop.signal });
    await untilSleeping(1);
    stop.abort();
    expect((await cancelled).code).toBe('CANCELLED');
    await untilSleeping(0);

    const cwd = makeProject({ 'slow.dgen': SLOW });
    const { child, done } = startCli(['seed', 'slow.dgen', '--database-url', db.database.url], {
      cwd,
    });
    await untilSleeping(1);
    child.kill('SIGKILL');
    await done;
    await untilSleeping(0);
    expect(await db.dump()).toEqual(before);
  });

  it('reads a script as Windows saves it, whatever the zone of the process', async () => {
    await db.reset('drizzle');
    const text = '\uFEFFadd_user\u00A0{as: ines name: "Inês\r\nC" seen: 🕒\uFE0F+1h}\r\n';
    const cwd = makeProject({ 'demos/seeds/é x.dgen': Buffer.from(text, 'utf16le') });
    const url = `${db.database.url}?schema=public&connection_limit=1`;
    const { stdout, stderr } = await runCli(
      ['seed', 'é x', '--json', '--now', NOW, '--database-url', url],
      {
        cwd,
        env: { TZ: 'America/Los_Angeles' },
      },
    );
    expect(stderr).toBe('');
    expect(JSON.parse(stdout).cast.ines).toMatchObject({
      name: 'Inês\nC',
      seen: '2026-03-02T11:00:00.000Z',
    });
    expect(await db.column('select created_at::text from users')).toEqual(['2026-03-02 10:00:00']);
  });

  it('seeds as a role that may only write rows, and warns of what a trigger overwrote', async () => {
    await db.reset(
      'drizzle',
      `create function touch() returns trigger language plpgsql as $$ begin new.updated_at = now(); return new; end $$;
      create trigger touch before update on users for each row execute function touch();
      create role writer login; grant usage on schema public to writer;
      grant select, insert, update, delete on all tables in schema public to writer;
      grant usage on all sequences in schema public to writer`,
    );
    const database = await openDatabase({ url: db.database.url.replace('postgres@', 'writer@') });
    const { cast, warnings } = await db.seed(
      'add_user {as: a name: "a"} add_post {as: p author: a title: "t"} update_user {user: a name: "b"}',
      { database },
    );
    expect(cast.p.authorId).toBe(1);
    expect(warnings[0].message).toContain('a trigger on users overwrote updated_at');
  });

  it('stops a slow query, and keeps the password out of a failed connection', async () => {
    await expect(
      queryDatabase(db.database, 'select pg_sleep(600)', [], { timeMs: 50 }),
    ).rejects.toThrow('was stopped');
    const error = await openDatabase({
      url: `${db.database.url.replace('postgres@', 'postgres:hunter2@')}_none`,
    }).catch((e) => e);
    expect(error).toMatchObject({
      code: 'DATABASE_UNAVAILABLE',
      message: expect.stringContaining('does not exist'),
    });
    expect(error.message).not.toContain('hunter2');
    const broken = await db.failure('add_user {', {
      database: undefined,
      databaseUrl: `${db.database.url}_none`,
    });
    expect(broken.code).toBe('SEED_INVALID');
  });

  it('hands a lock to those who wait, unless they cancel', async () => {
    const held = await db.database.lock('test');
    expect(await held.wanted()).toBe(false);
    const stop = new AbortController();
    await expect(
      db.database.lock('test', { signal: stop.signal, onWait: () => stop.abort() }),
    ).rejects.toThrow('Cancelled');
    const next = db.database.lock('test');
    await vi.waitFor(async () => expect(await held.wanted()).toBe(true), PATIENT);
    await held.release();
    await (await next).release();
  });
}
