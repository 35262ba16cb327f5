import { randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';
import { eq } from 'drizzle-orm';
import { authors, type Author, type Db } from './schema.js';

type Profile = Pick<Author, 'publicationId' | 'name' | 'email' | 'role'>;

export async function registerAuthor(db: Db, profile: Profile, password: string): Promise<Author> {
  const salt = randomBytes(16).toString('hex');
  const passwordHash = `${salt}:${scryptSync(password, salt, 32).toString('hex')}`;
  const [author] = await db
    .insert(authors)
    .values({ ...profile, passwordHash, createdAt: new Date() })
    .returning();
  return author!;
}

export async function findAuthor(db: Db, email: string): Promise<Author | undefined> {
  const [author] = await db.select().from(authors).where(eq(authors.email, email.toLowerCase()));
  return author;
}

export function hasPassword(author: Author, password: string): boolean {
  const [salt, hash] = author.passwordHash?.split(':') ?? [];
  if (!salt || !hash) return false;
  return timingSafeEqual(scryptSync(password, salt, 32), Buffer.from(hash, 'hex'));
}
