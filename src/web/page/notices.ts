import { html } from 'hono/html';
import { pathTo, type Visit } from '../visit.js';
import { icon } from './icons.js';
import { backLink, errorText, formToken, page, type Html } from './layout.js';

export function errorPage(visit: Visit, status: number, message: string): Html {
  const title = status === 404 ? 'Not found' : 'That did not work';
  return page(
    visit,
    title,
    html`<section class="notice card">
      <h1>${title}</h1>
      ${message.includes('\n') ? errorText(message) : html`<p>${message}</p>`}
      <div class="actions">${backLink(visit)}</div>
    </section>`,
  );
}

interface Confirmation {
  name: string;
  title: string;
  seed: string;
  /** Where the demo starts on the data as it is, if it can. */
  asItIs?: string;
  tour: boolean;
}

/** A link can be opened by a chat's preview or by mistake, so a seed waits for this click. */
export function confirmPage(visit: Visit, { name, title, seed, asItIs, tour }: Confirmation): Html {
  const action = pathTo(visit, 'demos', name, 'play') + (tour ? '?mode=tour' : '');
  return page(
    visit,
    title,
    html`<form class="notice card" method="post" action="${action}">
      <p class="eyebrow">Ready to play</p>
      <h1>${title}</h1>
      <p>
        This demo brings its own data. Playing it runs the seed <code>${seed}</code>, which changes
        the app's database.
      </p>
      ${formToken(visit)}
      <div class="actions">
        <button class="button primary" autofocus>${icon('play')}Run the seed and play</button>
        ${asItIs && html`<a class="button" href="${asItIs}">Keep the current data</a>`}
        <a class="button quiet" href="${pathTo(visit, 'demos')}">Cancel</a>
      </div>
    </form>`,
  );
}
