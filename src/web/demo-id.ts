import { html } from 'hono/html';

export interface DemoIdAttribute {
  'data-demo-id': string;
}

/**
 * Tags an element, so that a demo can aim at it by this name however the page changes. Spread it
 * in JSX, or put it in a template, where it prints as the escaped attribute.
 * @example
 * <button {...demoId('new-post')}>New post</button>
 * `<button ${demoId('new-post')}>New post</button>`
 */
export function demoId(name: string): DemoIdAttribute {
  // Not enumerable, so that a spread yields the attribute alone.
  return Object.defineProperties(
    { 'data-demo-id': name },
    {
      toString: { value: () => String(html`data-demo-id="${name}"`) },
      // Tells Hono's templates not to escape it a second time.
      isEscaped: { value: true },
    },
  );
}
