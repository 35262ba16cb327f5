import { html } from 'hono/html';
import { demoId } from 'showrunner/web';
import type { Thread } from '../blog/comments.js';
import type { Comment } from '../blog/schema.js';
import { studioPage, type StudioVisit } from './layout.js';
import { avatar, plural, when, type Html } from './parts.js';

// browser/comments.ts copies new `data-comment` and changed `data-live` elements into an open page, by id.

function message(comment: Comment, now: Date, context?: Html): Html {
  return html`${avatar(comment.name)}
    <header>
      <strong>${comment.name}</strong>
      ${comment.authorId ? html`<span class="tag" data-topic="Product">Team</span>` : context}
      ${when(comment.createdAt, now)}
    </header>
    <p>${comment.body}</p>`;
}

function replies(thread: Thread, now: Date): Html {
  const reply = (comment: Comment) =>
    html`<li class="comment" id="comment-${comment.id}" data-comment ${demoId('reply')}>
      ${message(comment, now)}
    </li>`;
  return html`<ul class="replies" id="replies-${thread.id}">
    ${thread.replies.map(reply)}
  </ul>`;
}

function threadList(threads: Thread[], content: (thread: Thread) => Html): Html {
  const item = (thread: Thread) =>
    html`<li class="comment" id="comment-${thread.id}" data-comment ${demoId('comment')}>
      ${content(thread)}
    </li>`;
  return html`<ul class="threads" id="threads">
    ${threads.map(item)}
  </ul>`;
}

/** The comments under a post. */
export function discussion(slug: string, threads: Thread[], now: Date): Html {
  const count = threads.reduce((sum, thread) => sum + 1 + thread.replies.length, 0);
  return html`<section class="discussion" x-data="comments" ${demoId('discussion')}>
    <h2 id="comment-count" data-live>
      ${count > 0 ? plural(count, 'comment') : 'No comments yet'}
    </h2>
    <form
      class="card"
      action="/blog/${slug}/comments"
      spellcheck="false"
      @submit.prevent="send($el)"
      ${demoId('comment-form')}
    >
      <textarea
        name="body"
        rows="2"
        aria-label="Comment"
        placeholder="Add to the conversation"
        required
      ></textarea>
      <footer>
        <input
          name="name"
          aria-label="Your name"
          placeholder="Your name"
          autocomplete="off"
          required
        />
        <button class="button primary">Post comment</button>
      </footer>
    </form>
    <p class="problem" role="alert" x-text="failure"></p>
    ${threadList(threads, (thread) => html`${message(thread, now)}${replies(thread, now)}`)}
  </section>`;
}

function replyForm(thread: Thread): Html {
  return html`<div class="answer" x-data="{ open: false }">
    <button
      class="button small"
      x-show="!open"
      @click="open = true; $nextTick(() => $refs.body.focus())"
    >
      Reply
    </button>
    <template x-if="open">
      <form action="/comments/${thread.id}/replies" @submit.prevent="open = !(await send($el))">
        <input
          name="body"
          aria-label="Your reply"
          placeholder="Write a reply"
          autocomplete="off"
          spellcheck="false"
          required
          x-ref="body"
        />
        <button class="button primary">Send</button>
      </form>
    </template>
  </div>`;
}

export function inboxPage(visit: StudioVisit, threads: Thread[]): Html {
  const content = (thread: Thread) => {
    const context = html`<span
      >on <a href="/blog/${thread.postSlug}">${thread.postTitle}</a></span
    >`;
    return html`${message(thread, visit.now, context)}${replies(thread, visit.now)}${replyForm(thread)}`;
  };
  return studioPage(
    visit,
    'comments',
    html`<header class="heading">
        <div>
          <h1>Comments</h1>
          <p>What readers are saying, on every post</p>
        </div>
        <span class="live">Live</span>
      </header>
      <section class="inbox" x-data="comments">
        <p class="problem" role="alert" x-text="failure"></p>
        ${threadList(threads, content)}
      </section>`,
  );
}
