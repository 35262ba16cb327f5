import { html } from 'hono/html';
import { pathTo, type Visit } from '../visit.js';
import { icon } from './icons.js';

/** Markup in which every value was escaped. */
export type Html = ReturnType<typeof html>;

export function page(visit: Visit, title: string, content: Html): Html {
  const logo = pathTo(visit, 'assets', 'logo.svg');
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="robots" content="noindex" />
        <title>${title} · Showrunner</title>
        <link rel="icon" href="${logo}" />
        <link rel="stylesheet" href="${pathTo(visit, 'assets', 'library.css')}" />
      </head>
      <body>
        <header class="masthead">
          <a href="${pathTo(visit, 'demos')}"
            ><img src="${logo}" alt="" width="28" height="28" />Showrunner</a
          >
        </header>
        <main>${content}</main>
      </body>
    </html>`;
}

export function backLink(visit: Visit): Html {
  return html`<a class="button" href="${pathTo(visit, 'demos')}">${icon('back')}All demos</a>`;
}

/** Goes into every form that writes. */
export function formToken({ tokens }: Visit): Html {
  return html`<input type="hidden" name="csrf" value="${tokens.form}" />`;
}

/** Sentences wrap. A quoted line and its carets stay in line, and a keyboard can scroll them. */
export function errorText(message: string): Html {
  const lines = message
    .split(/^/m)
    .map((line) => (/^ +\d* \| /.test(line) ? html`<code>${line}</code>` : line));
  return html`<pre class="error" tabindex="0">${lines}</pre>`;
}
