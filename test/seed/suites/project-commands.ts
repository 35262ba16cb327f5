import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { eq } from 'drizzle-orm';
import { integer, jsonb, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
import { expect, it } from 'vitest';
import { z } from 'zod';
import {
  createWithTimestamps,
  defineCommand,
  updateWithTimestamps,
  type SeedCommand,
} from '../../../src/seed/index.js';
import { makeProject } from '../../support/cli.js';
import { NOW, type TestDatabase } from '../database.js';

const users = pgTable('users', {
  id: integer().primaryKey().generatedAlwaysAsIdentity(),
  name: text().notNull(),
  createdAt: timestamp('created_at').defaultNow(),
  updatedAt: timestamp('updated_at').defaultNow(),
});
const posts = pgTable('posts', {
  id: serial().primaryKey(),
  title: text().notNull(),
  meta: jsonb(),
  liveAt: timestamp('live_at'),
});

export function projectCommands(db: TestDatabase): void {
  const run = (body: SeedCommand['run'], script = 'go {as: result}') =>
    db.seed(script, { commands: [{ name: 'go', run: body }] });

  it('gives each argument the form that its schema wants', async () => {
    await db.reset('drizzle');
    const echo = defineCommand({
      name: 'echo',
      args: z.object({
        as: z.string(),
        row: z.object({ id: z.number() }),
        name: z.string(),
        id: z.number(),
        word: z.enum(['admin']),
        count: z.number(),
        big: z.bigint(),
        at: z.date(),
        iso: z.string(),
        none: z.null(),
        spare: z.boolean().default(true),
      }),
      run: (args, { symbols }) => ({ ...args, found: symbols[args.name].name }),
    });
    const { cast, warnings } = await db.seed(
      `add_user {as: ana name: "Ana"}
      echo {as: e row: ana name: ana id: ana word: admin count: -07.5 big: 9007199254740993 at: 🕒+1h iso: now none: null}`,
      { commands: [echo] },
    );
    expect(cast.e).toEqual({
      as: 'e',
      row: { id: 1 },
      name: 'ana',
      id: 1,
      found: 'Ana',
      word: 'admin',
      count: -7.5,
      big: 9007199254740993n,
      at: new Date('2026-03-02T11:00:00Z'),
      iso: NOW,
      none: null,
      spare: true,
    });
    expect(warnings).toEqual([]);
  });

  it('checks arguments before anything runs', async () => {
    const args = z.object({ user: z.object({ id: z.number() }), seats: z.number().min(1) });
    const { problems } = await db.failure('invite {user: ana seats: 0 seets: 1}\ninvite {}', {
      commands: [defineCommand({ name: 'invite', args, run() {} })],
    });
    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringContaining('"ana" is not in the cast'),
      expect.stringContaining('seats of invite: Too small'),
      expect.stringContaining('no argument "seets". Did you mean "seats"?'),
      'invite needs user, seats.',
    ]);
  });

  it('runs Drizzle and postgres.js side by side, each with its own reading of values', async () => {
    await db.reset('drizzle');
    const { cast } = await run(async (_, { db: drizzle, sql }) => {
      await drizzle.insert(posts).values({ title: 'a', meta: { a: 1 }, liveAt: new Date() });
      await sql`insert into posts (title, meta, live_at) values ('b', ${{ a: 1 } as never}, ${new Date()})`;
      await drizzle
        .transaction(async (inner) => {
          await inner.insert(posts).values({ title: 'undone' });
          await inner.insert(posts).values({ title: 'bad' });
        })
        .catch(() => {});
      return {
        drizzle: await drizzle.select({ meta: posts.meta, at: posts.liveAt }).from(posts),
        plain: [...(await sql`select meta, live_at as at from posts`)],
      };
    });
    const row = { meta: { a: 1 }, at: new Date(NOW) };
    expect(cast.result).toEqual({ drizzle: [row, row], plain: [row, row] });
  });

  it('sets times with the helpers, wins over a table command, and can be referred to', async () => {
    await db.reset('drizzle');
    const commands = [
      defineCommand({
        name: 'add_user',
        run: (_, context) =>
          createWithTimestamps(
            () => context.db.insert(users).values({ name: 'own' }).returning(),
            users,
            context,
          ),
      }),
      defineCommand({
        name: 'rename',
        args: z.object({ user: z.object({ id: z.number() }) }),
        run: ({ user }, context) =>
          updateWithTimestamps(
            () =>
              context.db
                .update(users)
                .set({ name: 'new' })
                .where(eq(users.id, user.id))
                .returning(),
            'users',
            context,
          ),
      }),
    ];
    const { cast } = await db.seed(
      'add_user {as: a} alter_clock {D: 1} rename {as: b user: a} add_post {as: p author: a title: "t"}',
      { commands },
    );
    expect(cast.a).toEqual({
      id: 1,
      name: 'own',
      createdAt: new Date(NOW),
      updatedAt: new Date(NOW),
    });
    expect(cast.b).toMatchObject({
      createdAt: new Date(NOW),
      updatedAt: new Date('2026-03-03T10:00Z'),
    });
    expect(cast.p.authorId).toBe(1);
  });

  it('simulates the date inside a command, and for nothing else in the process', async () => {
    await db.reset();
    const RealDate = Date;
    const isReal = (time: number) => Math.abs(time - performance.timeOrigin) < 86_400_000;
    let entered: () => void;
    let release: () => void;
    const outside = new Promise<void>((resolve) => (entered = resolve)).then(() => Date.now());
    const released = new Promise<void>((resolve) => (release = resolve));
    let afterwards: Promise<number>;
    const { cast } = await db.seed('go {as: result}', {
      now: '2001-01-01T00:00:00Z',
      commands: [
        {
          name: 'go',
          async run() {
            entered();
            afterwards = released.then(() => Date.now());
            await outside;
            await sleep(1);
            return [new Date(), Date.now(), new Date(0), new RealDate() instanceof Date];
          },
        },
      ],
    });
    release!();
    expect(cast.result).toEqual([
      new Date('2001-01-01'),
      Date.parse('2001-01-01'),
      new Date(0),
      true,
    ]);
    expect([await outside, await afterwards!].map(isReal)).toEqual([true, true]);
    expect(Date).toBe(RealDate);
  });

  it('fails at its own line when it throws, or swallows a database error', async () => {
    await db.reset('drizzle');
    const script = 'add_user {name: "a"}\ngo {}\nadd_user {name: "b"}';
    await expect(run(() => Promise.reject(new Error('no seats')), script)).rejects.toThrow(
      /^script:2:1: go failed: no seats\./,
    );
    await expect(
      run((_, { db: drizzle }) => drizzle.insert(posts).values({ title: 'bad' }), script),
    ).rejects.toThrow(/^script:2:1: go failed: new row .* check constraint/);
    await expect(run((_, { sql }) => sql`select 1/0`.catch(() => {}), script)).rejects.toThrow(
      /^script:2:1: .*it went on/,
    );
    await expect(run(() => {}, 'go {as: x}\ndelete_post {author: x}')).rejects.toThrow(
      /^script:2:1: .*x is null/,
    );
    expect(await db.column('select name from users')).toEqual([]);
  });

  it('loads a folder of TypeScript in a project without packages, afresh after a change', async () => {
    await db.reset();
    const folder = makeProject({
      'greet.ts': `import { z } from 'zod'; import { sql } from 'drizzle-orm'; import { word } from './word.js';
        export default [{ name: 'greet', args: z.object({}),
          run: (_: unknown, { db }: any) => db.execute(sql\`select \${word} as word\`) }];`,
      'word.ts': `export const word: string = 'hello';`,
    });
    const greet = async () => (await db.seed('greet {as: g}', { commands: [folder] })).cast.g.word;
    expect(await greet()).toBe('hello');
    writeFileSync(path.join(folder, 'word.ts'), `export const word = 'good day';`);
    expect(await greet()).toBe('good day');
    writeFileSync(
      path.join(folder, 'word.ts'),
      `export const word = 1; export default { name: 'x' };`,
    );
    await expect(greet()).rejects.toThrow(/word\.ts: expected defineCommand/);
  });
}
