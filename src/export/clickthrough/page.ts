import { html, raw } from 'hono/html';
import { pageScript } from '../../support/paths.js';
import { SIGNATURE } from '../formats.js';
import type { Story } from '../story.js';
import type { Deck, Slide } from './deck.js';
import { stylesFor } from './styles.js';

export interface Brand {
  file: string;
  /** The colour behind a logo that would be lost on the card. */
  plate?: string;
}

type Html = ReturnType<typeof html>;

const ICONS = {
  back: 'M12 4.5 6.5 10l5.5 5.5',
  restart: 'M4.6 7.5A6 6 0 1 1 4 10.6M4 3.5v4.2h4.2',
  done: 'm4.5 10.5 3.5 3.5 7.5-8',
};

const icon = (name: keyof typeof ICONS): Html =>
  html`<svg viewBox="0 0 20 20" aria-hidden="true"><path d="${ICONS[name]}" /></svg>`;

function chapterList(slides: Slide[]): Html | undefined {
  const options = slides.flatMap(({ card }, at) =>
    card ? html`<option value="${at}">${card.title}</option>` : [],
  );
  if (options.length === 0) return undefined;
  const opening = slides[0]?.card ? undefined : html`<option value="0">Start</option>`;
  return html`<select id="chapters" aria-label="Chapter" dir="auto">
    ${opening}${options}
  </select>`;
}

/** One file with its styles and script, which also works from disk and in a sandboxed frame. */
export async function pageOf(
  story: Story,
  deck: Deck,
  closing: Slide['card'],
  brand?: Brand,
): Promise<string> {
  const { title, description, locale, theme } = story;
  const { slides, pieces } = deck;
  const lang = locale && html`lang="${locale}"`;
  const logo = brand && html`<img class="logo" src="${brand.file}" alt="" loading="lazy" />`;
  const lastWords = closing?.text ?? description;
  const page = await html`<!doctype html>
    <html lang="en" data-showrunner="playing">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="generator" content="${SIGNATURE}" />
        <title>${title}</title>
        ${description && html`<meta name="description" content="${description}" />`}
        <link rel="icon" href="data:," />
        ${raw(`<style>${stylesFor(theme, brand?.plate)}</style>`)}
      </head>
      <body>
        <main id="player" aria-label="${title}">
          <div id="stage">
            <div id="screen" role="img"></div>
            <div id="ring" hidden></div>
          </div>
          <div id="callout" hidden>
            <div id="words" aria-live="polite" aria-atomic="true">
              <p id="note" dir="auto" ${lang}></p>
              <p id="subtitle" dir="auto" ${lang}></p>
              <p id="instruction"></p>
            </div>
          </div>
          <section id="card" class="card" aria-labelledby="card-title" hidden>
            ${logo}
            <p id="eyebrow" dir="auto" ${lang}>${slides[0]?.card?.title === title ? '' : title}</p>
            <h2 id="card-title" dir="auto" ${lang}></h2>
            <p id="card-text" dir="auto" ${lang}></p>
          </section>
          <section id="closing" class="card" aria-labelledby="closing-title" hidden>
            ${logo ?? html`<span class="done">${icon('done')}</span>`}
            <h2 id="closing-title" dir="auto" ${lang}>${closing?.title ?? title}</h2>
            <p id="closing-text" dir="auto">${lastWords ?? 'You have reached the end.'}</p>
            <button
              id="again"
              class="button"
              type="button"
              aria-describedby="closing-title closing-text"
            >
              ${icon('restart')}Start again
            </button>
          </section>
          <noscript>
            <img src="${pieces[0]?.file}" alt="${slides[0]?.alt}" />
            <p>This demo needs JavaScript.</p>
          </noscript>
        </main>
        <nav id="bar" aria-label="Demo controls">
          <div
            id="progress"
            role="progressbar"
            aria-label="Progress"
            aria-valuemin="0"
            aria-valuemax="${slides.length}"
          ></div>
          <button id="back" type="button" aria-label="Back" title="Back">${icon('back')}</button>
          <button id="restart" type="button" aria-label="Restart" title="Restart">
            ${icon('restart')}
          </button>
          <h1 dir="auto" ${lang}>${title}</h1>
          ${chapterList(slides)}
          <span id="count" aria-hidden="true"></span>
        </nav>
        ${raw(`<script id="deck" type="application/json">${JSON.stringify(deck).replaceAll('<', '\\u003c')}</script>`)}
        ${raw(`<script>${pageScript('viewer')}</script>`)}
      </body>
    </html>`;
  return `${String(page).replace(/^ +/gm, '')}\n`;
}
