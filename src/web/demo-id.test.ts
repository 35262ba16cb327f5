import { html } from 'hono/html';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, it } from 'vitest';
import { demoId } from './demo-id.js';

it('gives the same escaped attribute in JSX, a plain template and a Hono template', () => {
  const name = 'say "hi" <now>';
  const expected = '<b data-demo-id="say &quot;hi&quot; &lt;now&gt;"></b>';
  expect(renderToStaticMarkup(createElement('b', { ...demoId(name) }))).toBe(expected);
  expect(`<b ${demoId(name)}></b>`).toBe(expected);
  expect(String(html`<b ${demoId(name)}></b>`)).toBe(expected);
});
