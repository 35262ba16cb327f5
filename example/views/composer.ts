import { html } from 'hono/html';
import { demoId } from 'showrunner/web';
import { TOPICS, type Manuscript } from '../blog/checks.js';
import { DELAYS } from '../blog/schedule.js';
import type { Post } from '../blog/schema.js';
import { icon } from './icons.js';
import { page, type Visit } from './layout.js';
import { toast, when, type Html } from './parts.js';

interface Composition {
  manuscript: Manuscript;
  saved?: Post;
  taken: string[];
  /** The server has just refused to publish it. */
  refused?: boolean;
  notice?: string;
}

/** The attributes that tie a control to its field and its error message. */
function bound(field: keyof Manuscript): Html {
  return html`name="${field}" x-model="post.${field}" :aria-invalid="!!problem('${field}')"
  aria-describedby="${field}-problem"`;
}

function problem(field: keyof Manuscript): Html {
  return html`<p class="problem" id="${field}-problem" x-text="problem('${field}')"></p>`;
}

function paper(): Html {
  return html`<section class="paper card">
    <textarea
      class="title"
      rows="1"
      aria-label="Title"
      placeholder="Post title"
      @keydown.enter.prevent
      ${bound('title')}
    ></textarea>
    ${problem('title')}
    <textarea
      class="summary"
      rows="1"
      aria-label="Summary"
      placeholder="Sum it up in a sentence"
      @keydown.enter.prevent
      ${bound('summary')}
    ></textarea>
    ${problem('summary')}
    <hr />
    <textarea
      class="body"
      aria-label="Body"
      placeholder="Tell the story…"
      ${bound('body')}
    ></textarea>
    ${problem('body')}
  </section>`;
}

function checks(): Html {
  return html`<section
    class="checks card"
    :data-ready="failing ? 'false' : 'true'"
    :data-refused="refused"
    ${demoId('checks')}
  >
    <header>
      <h2 x-text="failing ? 'Publishing checks' : 'Ready to publish'"></h2>
      <small x-text="passing + ' of ' + checks.length"></small>
    </header>
    <div class="meter"><i :style="{ width: (passing / checks.length) * 100 + '%' }"></i></div>
    <ul>
      <template x-for="check in checks" :key="check.field">
        <li :class="check.problem ? 'failing' : 'passing'">
          <span class="dot">${icon('check')}${icon('alert')}</span>
          <span x-text="check.label"></span>
          <small x-text="check.detail"></small>
        </li>
      </template>
    </ul>
  </section>`;
}

function schedule(): Html {
  return html`<div class="field">
    <label for="delay">Goes live</label>
    <select id="delay" name="delay" x-model.number="delay">
      ${Object.entries(DELAYS).map(([name, days]) => html`<option value="${days}">${name}</option>`)}
    </select>
  </div>`;
}

function settings(live: boolean): Html {
  return html`<section class="settings card">
    <div class="field">
      <label for="topic">Topic</label>
      <select id="topic" ${bound('topic')}>
        <option value="">Choose one</option>
        ${TOPICS.map((topic) => html`<option>${topic}</option>`)}
      </select>
      ${problem('topic')}
    </div>
    <div class="field">
      <label for="slug">Address</label>
      <input
        id="slug"
        :placeholder="slug || 'made-from-the-title'"
        autocomplete="off"
        ${bound('slug')}
      />
      ${problem('slug')}
    </div>
    ${live ? '' : schedule()}
  </section>`;
}

export function composerPage({ now }: Visit, composition: Composition): Html {
  const { manuscript, saved, taken, refused = false, notice } = composition;
  const { title, summary, body, topic, slug } = manuscript;
  const state = { post: { title, summary, body, topic: topic ?? '', slug }, taken, refused };
  const live = Boolean(saved?.publishedAt);
  return page(
    `${title || 'New post'} · Longhand`,
    html`<form
        class="composer"
        method="post"
        action="${saved ? `/posts/${saved.id}/edit` : '/posts/new'}"
        spellcheck="false"
        x-data="composer(${JSON.stringify(state)})"
      >
        <header class="topbar">
          <a class="button quiet" href="/posts">${icon('back')}Posts</a>
          <p class="state">
            <span class="tag"
              >${!live ? 'Draft' : saved!.publishedAt! > now ? 'Scheduled' : 'Published'}</span
            >
            <span>${saved ? html`Edited ${when(saved.updatedAt, now)}` : 'Not saved yet'}</span>
          </p>
          <p class="refusal" role="alert" x-show="refused && failing" x-cloak ${demoId('refusal')}>
            Not published: <span x-text="failing"></span> to fix
          </p>
          ${live ? '' : html`<button class="button" name="intent" value="save">Save draft</button>`}
          <button class="button primary" ${demoId('publish')}>
            ${live ? 'Update' : html`<span x-text="delay ? 'Schedule' : 'Publish'">Publish</span>`}
          </button>
        </header>
        <main>
          ${paper()}
          <aside>${checks()}${settings(live)}</aside>
        </main>
      </form>
      ${toast(notice)}`,
  );
}
