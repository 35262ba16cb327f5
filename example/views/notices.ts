import { html } from 'hono/html';
import { page } from './layout.js';
import { brand, type Html } from './parts.js';

function notice(title: string, text: Html): Html {
  return page(
    title,
    html`<main class="notice">
      ${brand()}
      <h1>${title}</h1>
      <p>${text}</p>
    </main>`,
  );
}

export function emptyPage(): Html {
  return notice(
    'Nothing here yet',
    html`Run the <code>blog</code> seed from the <a href="/demo-director">demo library</a> to get a
      month of history.`,
  );
}

export function notFoundPage(): Html {
  return notice('Page not found', html`It may have moved. <a href="/posts">Back to your posts</a>`);
}
