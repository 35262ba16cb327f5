import { html } from 'hono/html';
import { demoId } from 'showrunner/web';
import type { Listed } from '../blog/posts.js';
import type { Day } from '../blog/stats.js';
import { newPostButton, studioPage, type StudioVisit } from './layout.js';
import { avatar, coverImage, number, topicTag, when, type Html } from './parts.js';

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

/** A total for the month, with a bar for every three days. */
function stat(label: string, days: number[]): Html {
  const bars = Array.from({ length: 10 }, (_, bar) => sum(days.slice(bar * 3, bar * 3 + 3)));
  const tallest = Math.max(1, ...bars);
  return html`<div class="stat card">
    <p><small>${label}</small><strong>${number(sum(days))}</strong></p>
    <span class="bars" aria-hidden="true">
      ${bars.map((bar) => html`<i style="height: ${Math.round((bar / tallest) * 100)}%"></i>`)}
    </span>
  </div>`;
}

function row(post: Listed, now: Date): Html {
  const isLive = post.publishedAt! <= now;
  return html`<tr ${demoId('post-row')}>
    <td>
      <a
        class="post"
        href="${isLive ? `/blog/${post.slug}` : `/posts/${post.id}/edit`}"
        ${demoId('post-link')}
      >
        ${coverImage(post.slug)}
        <span
          ><strong>${post.title}</strong
          ><small
            >${isLive ? 'Published' : 'Scheduled for'} ${when(post.publishedAt!, now)}</small
          ></span
        >
      </a>
    </td>
    <td><span class="person">${avatar(post.author)}${post.author}</span></td>
    <td>${topicTag(post.topic)}</td>
    <td class="figure">${number(post.reads)}</td>
    <td class="figure">${post.comments}</td>
  </tr>`;
}

export function postsPage(visit: StudioVisit, posts: Listed[], month: Day[]): Html {
  const daily = (key: keyof Day) => month.map((day) => day[key]);
  return studioPage(
    visit,
    'posts',
    html`<header class="heading">
        <div>
          <h1>Posts</h1>
          <p>How ${visit.publication.name} did in the last 30 days</p>
        </div>
        ${newPostButton()}
      </header>
      <section class="stats" aria-label="Last 30 days" ${demoId('stats')}>
        ${stat('Reads', daily('reads'))} ${stat('Comments', daily('comments'))}
        ${stat('Posts published', daily('posts'))}
      </section>
      <div class="card table">
        <table>
          <thead>
            <tr>
              <th>Post</th>
              <th>Author</th>
              <th>Topic</th>
              <th class="figure">Reads</th>
              <th class="figure">Comments</th>
            </tr>
          </thead>
          <tbody>
            ${posts.map((post) => row(post, visit.now))}
          </tbody>
        </table>
      </div>`,
  );
}
