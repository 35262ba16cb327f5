import { html, raw } from 'hono/html';
import type { Visit } from '../visit.js';
import { backLink, page, type Html } from './layout.js';

/** An exported guide, as a docs site would show it. */
export async function guidePage(visit: Visit, name: string, markdown: string): Promise<Html> {
  const { Marked } = await import('marked');
  // An export writes no HTML, so any that is there stays text.
  const marked = new Marked({ renderer: { html: ({ text }) => String(html`${text}`) } });
  return page(
    visit,
    `Guide to ${name}`,
    html`<div class="exported">
      <p class="actions">${backLink(visit)}<a class="button quiet" href="index.md">Markdown</a></p>
      <article class="guide">${raw(await marked.parse(markdown))}</article>
    </div>`,
  );
}

export function shotsPage(visit: Visit, name: string, files: string[]): Html {
  const shot = (file: string): Html =>
    html`<li>
      <a href="${encodeURIComponent(file)}">
        <img class="card" src="${encodeURIComponent(file)}" alt="" loading="lazy" />
        <code>${file}</code>
      </a>
    </li>`;
  return page(
    visit,
    `Screenshots of ${name}`,
    html`<h1>Screenshots of ${name}</h1>
      <p class="actions">${backLink(visit)}</p>
      <ul class="demos shots">
        ${files.map(shot)}
      </ul>`,
  );
}
