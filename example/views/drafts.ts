import { html } from 'hono/html';
import { demoId } from 'showrunner/web';
import { checksOf } from '../blog/checks.js';
import type { Listed } from '../blog/posts.js';
import { icon } from './icons.js';
import { newPostButton, studioPage, type StudioVisit } from './layout.js';
import { avatar, plural, topicTag, when, type Html } from './parts.js';

interface Search {
  query: string;
  drafts: Listed[];
  taken: string[];
  now: Date;
}

const find = (text: string, query: string): number =>
  query ? text.toLowerCase().indexOf(query.toLowerCase()) : -1;

function marked(text: string, query: string): Html {
  const at = find(text, query);
  if (at < 0) return html`${text}`;
  const end = at + query.length;
  return html`${text.slice(0, at)}<mark>${text.slice(at, end)}</mark>${text.slice(end)}`;
}

/** The sentence with the match, else the summary, else the opening. */
function excerpt({ summary, body }: Listed, query: string): string {
  const sentences = [summary, ...body.split(/(?<=[.?!])\s+/)].filter(Boolean);
  return sentences.find((sentence) => find(sentence, query) >= 0) ?? sentences[0] ?? '';
}

function card(draft: Listed, { query, taken, now }: Search): Html {
  const checks = checksOf(draft, taken);
  const passed = checks.filter((check) => !check.problem).length;
  return html`<li class="draft card" ${demoId('draft')}>
    <header>
      ${topicTag(draft.topic)}
      <span class="readiness" data-ready="${String(passed === checks.length)}">
        ${passed === checks.length ? html`${icon('check')}Ready` : `${passed} of ${checks.length} checks`}
      </span>
    </header>
    <h2><a href="/posts/${draft.id}/edit">${marked(draft.title || 'Untitled', query)}</a></h2>
    <p>${marked(excerpt(draft, query), query)}</p>
    <footer>
      <span class="person">${avatar(draft.author)}<span>${marked(draft.author, query)}</span></span>
      ${when(draft.updatedAt, now)}
    </footer>
  </li>`;
}

export function draftList(search: Search): Html {
  const { drafts, query } = search;
  return html`<p class="tally" role="status">
      ${plural(drafts.length, 'draft')}${query && ` with “${query}”`}
    </p>
    <ul class="drafts" ${demoId('results')}>
      ${drafts.map((draft) => card(draft, search))}
    </ul>`;
}

export function draftsPage(visit: StudioVisit, search: Search): Html {
  return studioPage(
    visit,
    'drafts',
    html`<div x-data="search">
      <header class="heading">
        <div>
          <h1>Drafts</h1>
          <p>What the team is working on</p>
        </div>
        <form class="search" role="search" @submit.prevent="run" ${demoId('search')}>
          ${icon('search')}
          <input
            name="q"
            value="${search.query}"
            aria-label="Search drafts"
            placeholder="Search drafts"
            autocomplete="off"
            spellcheck="false"
            x-ref="query"
            @input.debounce.150ms="run"
            @keydown.window.ctrl.k.prevent="$el.focus()"
            @keydown.window.meta.k.prevent="$el.focus()"
          />
          <kbd>Ctrl K</kbd>
        </form>
        ${newPostButton()}
      </header>
      <div x-ref="results">${draftList(search)}</div>
    </div>`,
  );
}
