import { html } from 'hono/html';
import { demoId } from 'showrunner/web';
import type { Author, Publication } from '../blog/schema.js';
import type { Counts } from '../blog/stats.js';
import { icon } from './icons.js';
import { avatar, brand, type Html } from './parts.js';

/** Who is looking at which publication, and when. */
export interface Visit {
  publication: Publication;
  now: Date;
  author?: Author;
}

export type StudioVisit = Required<Visit> & { counts: Counts };

export function page(title: string, body: Html): Html {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="icon" href="/covers/longhand" />
        <link rel="stylesheet" href="/assets/main.css" />
        <script defer src="/assets/main.js"></script>
        <script defer src="/demo-director/player.js"></script>
      </head>
      <body>
        ${body}
      </body>
    </html>`;
}

const SECTIONS = { posts: 'Posts', drafts: 'Drafts', comments: 'Comments' };

type Section = keyof typeof SECTIONS;

/** A page with the sidebar. */
export function studioPage(visit: StudioVisit, current: Section, content: Html): Html {
  const { author, counts, publication } = visit;
  const link = (section: Section) => html`
    <a
      href="/${section}"
      aria-current="${section === current ? 'page' : 'false'}"
      ${demoId(`nav-${section}`)}
    >
      ${icon(section)}${SECTIONS[section]}
      <span class="count" id="count-${section}" data-live>${counts[section]}</span>
    </a>
  `;
  return page(
    `${SECTIONS[current]} · Longhand`,
    html`<div class="studio">
      <aside class="sidebar">
        ${brand()}
        <nav aria-label="Studio">
          <p class="eyebrow">${publication.name}</p>
          ${link('posts')}${link('drafts')}${link('comments')}
          <p class="eyebrow">More</p>
          <a href="/blog">${icon('globe')}View site</a>
          <a href="/demo-director">${icon('play')}Guided tours</a>
        </nav>
        <form class="account" method="post" action="/logout">
          ${avatar(author.name)}
          <p><strong>${author.name}</strong><small>${author.role}</small></p>
          <button class="quiet" aria-label="Sign out">${icon('leave')}</button>
        </form>
      </aside>
      <main>${content}</main>
    </div>`,
  );
}

export function newPostButton(): Html {
  return html`<a class="button primary" href="/posts/new" ${demoId('new-post')}
    >${icon('plus')}New post</a
  >`;
}
