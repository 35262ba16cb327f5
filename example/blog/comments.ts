import { EventEmitter } from 'node:events';
import { desc, eq, getTableColumns } from 'drizzle-orm';
import { comments, posts, type Comment, type Db } from './schema.js';

export type Thread = Comment & { postTitle: string; postSlug: string; replies: Comment[] };

/** Emits `comment` for each new one. Every open page listens. */
export const arrivals = new EventEmitter<{ comment: [Comment] }>().setMaxListeners(0);

export async function addComment(db: Db, values: typeof comments.$inferInsert): Promise<void> {
  const [comment] = await db.insert(comments).values(values).returning();
  arrivals.emit('comment', comment!);
}

export async function findComment(db: Db, id: number): Promise<Comment | undefined> {
  return (await db.select().from(comments).where(eq(comments.id, id)))[0];
}

/** The threads on one post or on all, newest first, each with its replies in order. */
export async function listThreads(db: Db, postId?: number): Promise<Thread[]> {
  const rows = await db
    .select({ ...getTableColumns(comments), postTitle: posts.title, postSlug: posts.slug })
    .from(comments)
    .innerJoin(posts, eq(posts.id, comments.postId))
    .where(postId === undefined ? undefined : eq(comments.postId, postId))
    .orderBy(desc(comments.createdAt), desc(comments.id));
  return rows
    .filter((row) => row.parentId === null)
    .map((row) => ({
      ...row,
      replies: rows.filter((reply) => reply.parentId === row.id).reverse(),
    }));
}
