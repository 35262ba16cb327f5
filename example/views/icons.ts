import { html } from 'hono/html';

const PATHS = {
  posts:
    'M5 3.5h10a1 1 0 0 1 1 1v11a1 1 0 0 1-1 1H5a1 1 0 0 1-1-1v-11a1 1 0 0 1 1-1ZM7 7h6M7 10h6M7 13h3',
  drafts: 'm3.5 16.5.8-3.6 9-9a1.4 1.4 0 0 1 2 0l.8.8a1.4 1.4 0 0 1 0 2l-9 9ZM12 5.2 14.8 8',
  comments: 'M5 4h10a2 2 0 0 1 2 2v6a2 2 0 0 1-2 2h-5l-3.5 3v-3H5a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2Z',
  globe: 'M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14ZM3 10h14M10 3c-3.6 4-3.6 10 0 14 3.6-4 3.6-10 0-14',
  play: 'M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14ZM8.5 7.5v5l4-2.5Z',
  search: 'M9 3.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11ZM13 13l3.5 3.5',
  plus: 'M10 4.5v11M4.5 10h11',
  back: 'M16 10H4.5M9 5l-5 5 5 5',
  check: 'm5.5 10.5 3 3 6-6.5',
  alert: 'M10 5.5v5.5M10 14.2v.1',
  leave: 'M8 4H5a1 1 0 0 0-1 1v10a1 1 0 0 0 1 1h3M8.5 10H17M14 7l3 3-3 3',
  logo: 'M3.5 13.5c4-1.5 7-5.5 6-8S5.5 6 6.5 12c.6 3.5 3 2.5 4.5.3 1-1.4 1.8-1 2 .5.2 1.8 2 1.6 3.5.2',
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName) {
  return html`<svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
    <path d="${PATHS[name]}" />
  </svg>`;
}
