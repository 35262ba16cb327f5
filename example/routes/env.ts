import type { Author, Db, Publication } from '../blog/schema.js';

/** What every request knows. */
export interface Env {
  Variables: { db: Db; publication: Publication; now: Date; author?: Author };
}

/** What a request knows once it has passed `signedIn`. */
export interface SignedIn {
  Variables: Required<Env['Variables']>;
}
