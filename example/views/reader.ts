import { html } from 'hono/html';
import { demoId } from 'showrunner/web';
import { wordCount } from '../blog/checks.js';
import type { Thread } from '../blog/comments.js';
import type { Listed } from '../blog/posts.js';
import { discussion } from './comments.js';
import { page, type Visit } from './layout.js';
import { avatar, coverImage, toast, topicTag, when, type Html } from './parts.js';

function sitePage(
  { publication, author }: Visit,
  title: string,
  content: Html,
  action?: Html,
): Html {
  return page(
    title,
    html`<div class="site">
      <header class="topbar">
        <a class="masthead" href="/blog">${publication.name}</a>
        ${author && action}
        <a class="button" href="/posts" ${demoId('open-studio')}
          >${author ? 'Open studio' : 'Sign in'}</a
        >
      </header>
      ${content}
    </div>`,
  );
}

function byline(post: Listed, now: Date): Html {
  const minutes = Math.ceil(wordCount(post.body) / 200);
  return html`<p class="byline">
    <span class="person">${avatar(post.author)}${post.author}</span>
    ${when(post.publishedAt!, now)}<span>${minutes} min read</span>
  </p>`;
}

/** Paragraphs, with `## ` for a heading and `> ` for a quotation. */
function prose(body: string): Html[] {
  return body.split(/\n\s*\n/).map((block) => {
    if (block.startsWith('## ')) return html`<h2>${block.slice(3)}</h2>`;
    if (block.startsWith('> ')) return html`<blockquote>${block.slice(2)}</blockquote>`;
    return html`<p>${block}</p>`;
  });
}

export function journalPage(visit: Visit, posts: Listed[]): Html {
  const teaser = (post: Listed) =>
    html`<li>
      ${coverImage(post.slug)}
      <h2><a href="/blog/${post.slug}">${post.title}</a></h2>
      <p>${post.summary}</p>
      ${byline(post, visit.now)}
    </li>`;
  return sitePage(
    visit,
    visit.publication.name,
    html`<main class="journal">
      <h1>${visit.publication.tagline}</h1>
      <ul>
        ${posts.map(teaser)}
      </ul>
    </main>`,
  );
}

export function articlePage(visit: Visit, post: Listed, threads: Thread[], notice?: string): Html {
  return sitePage(
    visit,
    `${post.title} · ${visit.publication.name}`,
    html`<main class="article">
        <article>
          ${coverImage(post.slug)} ${topicTag(post.topic)}
          <h1>${post.title}</h1>
          <p class="lede">${post.summary}</p>
          ${byline(post, visit.now)}
          <div class="prose">${prose(post.body)}</div>
        </article>
        ${discussion(post.slug, threads, visit.now)}
      </main>
      ${toast(notice)}`,
    html`<a class="button quiet" href="/posts/${post.id}/edit">Edit post</a>`,
  );
}
