import { desc } from 'drizzle-orm';
import { publications, type Db, type Publication } from './schema.js';

export async function findPublication(db: Db): Promise<Publication | undefined> {
  const [newest] = await db.select().from(publications).orderBy(desc(publications.id)).limit(1);
  return newest;
}

/**
 * The app's time. A demo's `now` moves the seed's clock and the browser's, but not a server's, so
 * the seed leaves an offset here, and "2 hours ago" is right whenever the demo is played.
 */
export function clockOf(publication: Publication): Date {
  return new Date(Date.now() + publication.clockOffsetMs);
}
