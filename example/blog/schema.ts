import { date, integer, pgEnum, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
import type { PostgresJsDatabase } from 'drizzle-orm/postgres-js';
import { TOPICS } from './checks.js';

// Keys and indexes are declared in ../migrations.

export type Db = PostgresJsDatabase;

const time = (name: string) => timestamp(name, { withTimezone: true });
const topic = pgEnum('topic', TOPICS);

export const publications = pgTable('publications', {
  id: serial().primaryKey(),
  name: text().notNull(),
  subdomain: text().notNull(),
  tagline: text().notNull(),
  createdAt: time('created_at').notNull(),
});

export const authors = pgTable('authors', {
  id: serial().primaryKey(),
  publicationId: integer('publication_id').notNull(),
  name: text().notNull(),
  email: text().notNull(),
  role: text().notNull(),
  passwordHash: text('password_hash'),
  createdAt: time('created_at').notNull(),
});

export const posts = pgTable('posts', {
  id: serial().primaryKey(),
  authorId: integer('author_id').notNull(),
  title: text().notNull(),
  slug: text().notNull(),
  summary: text().notNull(),
  body: text().notNull(),
  topic: topic(),
  publishedAt: time('published_at'),
  createdAt: time('created_at').notNull(),
  updatedAt: time('updated_at').notNull(),
});

export const comments = pgTable('comments', {
  id: serial().primaryKey(),
  postId: integer('post_id').notNull(),
  parentId: integer('parent_id'),
  /** Set when one of the team wrote it. */
  authorId: integer('author_id'),
  name: text().notNull(),
  body: text().notNull(),
  createdAt: time('created_at').notNull(),
});

export const dailyReads = pgTable('daily_reads', {
  postId: integer('post_id').notNull(),
  day: date().notNull(),
  reads: integer().notNull(),
});

export type Publication = typeof publications.$inferSelect;
export type Author = typeof authors.$inferSelect;
export type Post = typeof posts.$inferSelect;
export type Comment = typeof comments.$inferSelect;
