import { expect, it } from 'vitest';
import { z } from 'zod';
import { describeDatabase } from '../../../src/seed/describe.js';
import { formatRows, queryDatabase } from '../../../src/database/query.js';
import { formatCast, formatTimeline } from '../../../src/seed/report.js';
import type { TestDatabase } from '../database.js';

export function forAgents(db: TestDatabase): void {
  const describe = (table?: string) =>
    describeDatabase(db.database, { table, commands: [], seeds: ['blog'] });

  it.each(['rails', 'django', 'prisma', 'ecto'] as const)(
    'gives example lines that run: %s',
    async (style) => {
      await db.reset(style);
      let waiting = (await describe()).split('Saved seeds')[0].match(/(?<=^ {2})add_.*/gm)!;
      expect(waiting.length).toBeGreaterThan(1);
      // In an order in which each line's symbols are bound.
      let script = '';
      while (waiting.length > 0) {
        const isReady = (line: string) =>
          [
            ...line.replace(/"[^"]*"/g, '0').matchAll(/(?<!as): (?!true|false|now)(\w+)[ }]/g),
          ].every(
            ([, symbol]) => /^\d/.test(symbol) || new RegExp(`as: ${symbol}\\b`).test(script),
          );
        const ready = waiting.filter(isReady);
        expect(ready, waiting.join()).not.toEqual([]);
        script += ready.join('\n');
        waiting = waiting.filter((line) => !ready.includes(line));
      }
      await db.seed(script);
    },
  );

  it('describes one table in full, and the commands', async () => {
    await db.reset('drizzle');
    const posts = await describe('post');
    expect(posts).toContain('  authorId integer -> users, optional');
    expect(posts).toContain('  title text, required');
    expect(posts).toContain("(draft|in review|live), default 'draft'");
    expect(posts).toContain(`Checks: "price" >= 0; title <> 'bad'`);
    expect(posts).toMatch(/Example: add_post \{as: post title: "[A-Z][\w ]+"\}/);
    await expect(describe('psots')).rejects.toThrow('Did you mean "posts"?');

    const args = z.object({ who: z.object({}), plan: z.enum(['a', 'b']), on: z.date().optional() });
    const commands = [{ name: 'invite', description: 'Invites.', args, run() {} }];
    expect(await describeDatabase(db.database, { commands, seeds: [] })).toContain(
      'invite {who: symbol, plan: a|b, on?: time}  # Invites.',
    );
  });

  it('stays compact on 200 tables, and still names them all', async () => {
    const names = Array.from({ length: 200 }, (_, index) => `ledger_entries_${index}`);
    const columns = Array.from({ length: 12 }, (_, index) => `column_${index} int`).join();
    await db.reset(
      undefined,
      names.map((name) => `create table ${name} (code int not null, ${columns})`).join(';'),
    );
    const text = await describe();
    expect(text.length).toBeLessThan(10_000);
    expect(text).toContain('ledger_entries_199: code*');
  });

  it('answers a query with capped rows, and binds its parameters', async () => {
    const many = await queryDatabase(db.database, 'select generate_series(1, 100000000) as n;');
    expect(many).toMatchObject({ columns: ['n'], truncated: true });
    expect(formatRows(many)).toMatch(/^n\n1\n2\n.*\n100\n\(the first 100 rows; there are more/s);

    const one = await queryDatabase(
      db.database,
      `select 17 = $1 as a, 'x;' = $2 as a, null, date '2026-01-02'`,
      ['17', 'x;'],
    );
    expect(one.rows).toEqual([[true, true, null, '2026-01-02']]);
    expect(formatRows(await queryDatabase(db.database, 'select 1 as n where false'))).toBe(
      'n\n(0 rows)',
    );
  });

  it('lets no query write', async () => {
    await db.reset('drizzle', `insert into users (name) values ('a')`);
    const before = await db.dump();
    for (const query of [
      'delete from users',
      'select 1; delete from users',
      'commit',
      'with gone as (delete from users returning 1) select * from gone',
      "select nextval('posts_id_seq')",
      'select * into copied from users',
      'explain analyze delete from users',
      'explain analyze create table copied as select 1',
      "select set_config('transaction_read_only', 'off', true), nextval('posts_id_seq')",
    ]) {
      await expect(queryDatabase(db.database, query), query).rejects.toMatchObject({
        code: 'QUERY_FAILED',
      });
    }
    expect(await db.dump()).toEqual(before);
  });

  it('prints a timeline and a cast, both capped', async () => {
    await db.reset('django');
    const user = (n: number) =>
      `add_user {as: u${n} password: "hunter2" username: "user${n}" is_staff: true}`;
    const short = await db.seed(`[09:00] ${user(1)} alter_clock {D: 1} delete_user {user: u1}`, {
      timezone: 'Asia/Tokyo',
    });
    expect(formatTimeline(short).split('\n')).toEqual([
      'Mon 2026-03-02',
      '  09:00:00  add_user     u1 "user1"',
      'Tue 2026-03-03',
      '  09:00:00  delete_user  with u1 (1 row)',
      'Ran 2 commands. The clock ended at Tue 2026-03-03 09:00:00 Asia/Tokyo.',
    ]);

    const long = await db.seed(Array.from({ length: 500 }, (_, n) => user(n)).join('\n'));
    expect(formatTimeline(long)).toContain('… 300 more commands');
    expect(formatCast(long)).toMatch(/^u0 \(auth_user\) \{id: 2, .*\nAnd \d+ more: u\d+/s);
    expect(formatCast(long).length).toBeLessThan(8000);
  });
}
