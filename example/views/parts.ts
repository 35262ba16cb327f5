import { html } from 'hono/html';
import { hashOf } from './cover.js';
import { icon } from './icons.js';

export type Html = ReturnType<typeof html>;

const dates = new Intl.DateTimeFormat('en-US', { month: 'short', day: 'numeric', timeZone: 'UTC' });

export const number = (value: number): string => value.toLocaleString('en-US');

export const plural = (count: number, noun: string): string =>
  `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

function ago(then: Date, now: Date): string {
  const minutes = Math.floor((now.getTime() - then.getTime()) / 60_000);
  const hours = Math.floor(minutes / 60);
  if (minutes < -1) return dates.format(then);
  if (minutes < 2) return 'just now';
  if (hours < 1) return `${minutes} minutes ago`;
  if (hours < 24) return `${plural(hours, 'hour')} ago`;
  return hours < 7 * 24 ? `${plural(Math.floor(hours / 24), 'day')} ago` : dates.format(then);
}

export function when(then: Date, now: Date): Html {
  return html`<time datetime="${then.toISOString()}">${ago(then, now)}</time>`;
}

export function avatar(name: string): Html {
  const initials = name.split(/\s+/, 2).map((word) => [...word][0]);
  return html`<span class="avatar" style="--hue: ${hashOf(name) % 360}" aria-hidden="true"
    >${initials}</span
  >`;
}

export function coverImage(name: string): Html {
  return html`<img class="cover" src="/covers/${encodeURIComponent(name)}" alt="" />`;
}

export function topicTag(topic: string | null): Html {
  return html`<span class="tag" data-topic="${topic}">${topic ?? 'No topic'}</span>`;
}

export function brand(): Html {
  return html`<span class="brand"><span class="mark">${icon('logo')}</span>Longhand</span>`;
}

export function toast(notice: string | undefined): Html | undefined {
  if (notice) return html`<p class="toast" role="status">${icon('check')}${notice}</p>`;
}
