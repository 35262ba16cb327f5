import { html } from 'hono/html';

/** A subtitle on a screen, in the overlay's own colours. */
export const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#26262d"/><path d="M13 7.5v10l8.5-5z" fill="#fff"/><path d="M8.5 23h9M22 23h1.5" stroke="#ffd84d" stroke-width="2.5" stroke-linecap="round"/></svg>';

const PATHS = {
  play: 'M6.5 4.5v11l9-5.5z',
  back: 'M16 10H4.5M9 5l-5 5 5 5',
  check: 'm4.5 10.5 3.5 3.5 7.5-8',
  warning: 'M10 3 2.5 16.5h15zM10 8.5v3.2M10 14v.1',
  seed: 'M4 5.5c0-3.3 12-3.3 12 0s-12 3.3-12 0v9c0 3.3 12 3.3 12 0v-9M4 10c0 3.3 12 3.3 12 0',
  upload: 'M10 13V3.5M6 7.5l4-4 4 4M4 13v3.5h12V13',
  clock: 'M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM10 6v4l2.5 2',
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): ReturnType<typeof html> {
  return html`<svg class="icon icon-${name}" viewBox="0 0 20 20" aria-hidden="true">
    <path d="${PATHS[name]}" />
  </svg>`;
}
