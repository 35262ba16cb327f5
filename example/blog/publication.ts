import { desc } from 'drizzle-orm';
import { publications, type Db, type Publication } from './schema.js';

export async function findPublication(db: Db): Promise<Publication | undefined> {
  const [newest] = await db.select().from(publications).orderBy(desc(publications.id)).limit(1);
  return newest;
}
