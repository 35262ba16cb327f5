/**
 * Made-up rows in three related tables, from a script's text to its commit, against drizzle-seed
 * filling the same tables with as many rows in the same run.
 */
import { drizzle } from 'drizzle-orm/postgres-js';
import { integer, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
import { seed } from 'drizzle-seed';
import postgres from 'postgres';
import { runSeed } from '../src/seed/run.js';
import { startPostgres } from '../test/support/postgres.js';
import { median } from './support/median.js';

const ROUNDS = Number(process.argv[2] ?? 5);
const SCHEMA = `drop table if exists users, posts, comments;
  create table users (id serial primary key, name text not null, email text not null unique, created_at timestamptz not null);
  create table posts (id serial primary key, user_id int not null references users, title text not null, created_at timestamptz not null);
  create table comments (id serial primary key, post_id int not null references posts, body text not null, created_at timestamptz not null)`;
const ROWS = `select (select count(*) from users) + (select count(*) from posts) + (select count(*) from comments) as rows`;

const common = () => ({
  id: serial().primaryKey(),
  createdAt: timestamp('created_at', { withTimezone: true }).notNull(),
});
const users = pgTable('users', {
  ...common(),
  name: text().notNull(),
  email: text().notNull().unique(),
});
const posts = pgTable('posts', {
  ...common(),
  userId: integer('user_id')
    .notNull()
    .references(() => users.id),
  title: text().notNull(),
});
const comments = pgTable('comments', {
  ...common(),
  postId: integer('post_id')
    .notNull()
    .references(() => posts.id),
  body: text().notNull(),
});

const server = await startPostgres({ fsync: true });
const databaseUrl = await server.createDatabase();
const sql = postgres(databaseUrl, { max: 1, onnotice() {} });

function ours(rows: number): Promise<unknown> {
  const loop = (share: number, noun: string): string =>
    `alter_clock {D: -90} repeat ${(rows * share) / 10} over 90d { fake_${noun} {} }`;
  return runSeed({
    script: [loop(1, 'user'), loop(3, 'post'), loop(6, 'comment')].join('\n'),
    databaseUrl,
  });
}

function theirs(rows: number): Promise<unknown> {
  return seed(drizzle(sql), { users, posts, comments }).refine(() => ({
    users: { count: rows / 10 },
    posts: { count: (rows * 3) / 10 },
    comments: { count: (rows * 6) / 10 },
  }));
}

try {
  const runs = [
    { name: 'Showrunner', fill: ours, rows: 10_000, times: [] as number[] },
    { name: 'Showrunner', fill: ours, rows: 100_000, times: [] as number[] },
    { name: 'drizzle-seed', fill: theirs, rows: 100_000, times: [] as number[] },
  ];
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, fill, rows, times } of runs) {
      await sql.unsafe(SCHEMA);
      const start = performance.now();
      await fill(rows);
      times.push(performance.now() - start);
      const [found] = await sql.unsafe(ROWS);
      if (Number(found?.rows) !== rows) throw new Error(`${name} wrote ${found?.rows} rows.`);
    }
  }
  for (const { name, rows, times } of runs) {
    const label = `${name}, ${rows.toLocaleString('en')}`;
    console.log(`${label.padEnd(24)} ${median(times).toFixed(0).padStart(6)} ms`);
  }
  const [few = NaN, many = NaN, peer = NaN] = runs.map(({ times }) => median(times));
  console.log(`Showrunner / drizzle-seed: ${(many / peer).toFixed(2)} (below 1)`);
  console.log(`100,000 / 10,000 rows: ${(many / few).toFixed(1)} (at most 12)`);
} finally {
  await sql.end();
  await server.stop();
}
