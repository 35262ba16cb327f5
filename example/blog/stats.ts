import { sql } from 'drizzle-orm';
import type { Db } from './schema.js';

export type Day = { reads: number; comments: number; posts: number };

/** What happened on each of the 30 days up to `now`, oldest first. */
export async function lastMonth(db: Db, now: Date): Promise<Day[]> {
  return db.execute<Day>(sql`
    select
      (select coalesce(sum(reads), 0)::int from daily_reads where day = d) as reads,
      (select count(*)::int from comments where (created_at at time zone 'UTC')::date = d) as comments,
      (select count(*)::int from posts where (published_at at time zone 'UTC')::date = d) as posts
    from generate_series(29, 0, -1) as back,
      lateral (select ${now.toISOString().slice(0, 10)}::date - back as d) as days
    order by d`);
}

export type Counts = { posts: number; drafts: number; comments: number };

/** The figures in the sidebar. */
export async function countsOf(db: Db): Promise<Counts> {
  const [counts] = await db.execute<Counts>(sql`
    select count(published_at)::int as posts,
      (count(*) - count(published_at))::int as drafts,
      (select count(*)::int from comments) as comments
    from posts`);
  return counts!;
}
