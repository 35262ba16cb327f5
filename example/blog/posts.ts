import { and, desc, eq, getTableColumns, isNotNull, isNull, lte, sql, type SQL } from 'drizzle-orm';
import { checksOf, slugOf, type Check, type Manuscript } from './checks.js';
import { authors, posts, type Db, type Post } from './schema.js';

export type Listed = Post & { author: string; role: string; reads: number; comments: number };

function listPosts(db: Db, where: SQL | undefined): Promise<Listed[]> {
  return db
    .select({
      ...getTableColumns(posts),
      author: authors.name,
      role: authors.role,
      reads: sql<number>`(select coalesce(sum(reads), 0)::int from daily_reads where post_id = ${posts.id})`,
      comments: sql<number>`(select count(*)::int from comments where post_id = ${posts.id})`,
    })
    .from(posts)
    .innerJoin(authors, eq(authors.id, posts.authorId))
    .where(where)
    .orderBy(desc(posts.publishedAt), desc(posts.updatedAt));
}

/** With those that are scheduled. */
export function publishedPosts(db: Db): Promise<Listed[]> {
  return listPosts(db, isNotNull(posts.publishedAt));
}

const isLive = (): SQL => lte(posts.publishedAt, new Date());

export function livePosts(db: Db): Promise<Listed[]> {
  return listPosts(db, isLive());
}

/** The drafts that have `query` in their title, summary, body or author's name. */
export function searchDrafts(db: Db, query: string): Promise<Listed[]> {
  const text = sql`concat_ws(' ', ${posts.title}, ${posts.summary}, ${posts.body}, ${authors.name})`;
  return listPosts(
    db,
    and(isNull(posts.publishedAt), sql`strpos(lower(${text}), lower(${query})) > 0`),
  );
}

export async function findPost(db: Db, id: number): Promise<Listed | undefined> {
  return (await listPosts(db, eq(posts.id, id)))[0];
}

export async function findPublished(db: Db, slug: string): Promise<Listed | undefined> {
  return (await listPosts(db, and(isLive(), eq(posts.slug, slug))))[0];
}

/** The addresses of published posts, other than the one with `id`. */
export async function takenSlugs(db: Db, id?: number): Promise<string[]> {
  const rows = await db
    .select({ id: posts.id, slug: posts.slug })
    .from(posts)
    .where(isNotNull(posts.publishedAt));
  return rows.filter((row) => row.id !== id).map((row) => row.slug);
}

type Entry = Manuscript & { id?: number; authorId: number; publishedAt?: Date | null };

/** Inserts a post, or updates the one with `id`. */
export async function savePost(db: Db, { id, ...entry }: Entry, at = new Date()): Promise<Post> {
  const values = { ...entry, updatedAt: at };
  const [post] = await (id === undefined
    ? db
        .insert(posts)
        .values({ ...values, createdAt: at })
        .returning()
    : db.update(posts).set(values).where(eq(posts.id, id)).returning());
  return post!;
}

/** Publishes a post that passes every check. Otherwise nothing is written. */
export async function publishPost(
  db: Db,
  entry: Entry,
  at = new Date(),
): Promise<{ post: Post } | { failed: Check[] }> {
  const failed = checksOf(entry, await takenSlugs(db, entry.id)).filter((check) => check.problem);
  if (failed.length > 0) return { failed };
  const publishedAt = entry.publishedAt ?? at;
  return { post: await savePost(db, { ...entry, slug: slugOf(entry), publishedAt }, at) };
}
