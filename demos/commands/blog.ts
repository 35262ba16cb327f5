import { defineCommand } from 'showrunner';
import { z } from 'zod';
import { registerAuthor } from '../../example/blog/authors.js';
import { TOPICS } from '../../example/blog/checks.js';
import { publishPost } from '../../example/blog/posts.js';

// Plain rows need no code: add_post, add_comment and the rest come from the schema.
// These commands call the app's own functions, in which `new Date()` is the seed's time.

/** A symbol arrives as the row that it is bound to. */
const row = z.object({ id: z.number() });

export default [
  defineCommand({
    name: 'register_author',
    description: 'Adds an author who can sign in.',
    args: z.object({
      publication: row,
      name: z.string(),
      email: z.email(),
      role: z.string(),
      password: z.string(),
    }),
    async run({ publication, password, ...profile }, { db }) {
      const author = await registerAuthor(
        db,
        { ...profile, publicationId: publication.id },
        password,
      );
      // The demos sign in with ${seed.maya.password}, so they need the password and not its hash.
      return { id: author.id, ...profile, password };
    },
  }),

  defineCommand({
    name: 'publish_post',
    description: 'Publishes a post as the composer does: it must pass the publishing checks.',
    args: z.object({
      author: row,
      title: z.string(),
      summary: z.string(),
      body: z.string(),
      topic: z.enum(TOPICS),
      slug: z.string().default(''),
    }),
    async run({ author, ...manuscript }, { db }) {
      const result = await publishPost(db, { ...manuscript, authorId: author.id });
      if ('failed' in result)
        throw new Error(result.failed.map((check) => check.problem).join(' '));
      return result.post;
    },
  }),
];
