import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { refOf } from '../support/mcp.js';
import { useTheatre } from './theatre.js';

const theatre = useTheatre();

beforeAll(async () => {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('widgets/*.js', import.meta.url))],
    outdir: '/',
    bundle: true,
    write: false,
    define: { 'process.env.NODE_ENV': '"production"' },
  });
  for (const { path, text } of outputFiles) {
    theatre.site.routes[`/${path.split(/[\\/]/).at(-1)}`] = (_request, response) =>
      response.setHeader('content-type', 'text/javascript').end(text);
  }
  theatre.site.routes['/search'] = (request, response) =>
    setTimeout(() => response.end(new URL(request.url!, 'http://x').searchParams.get('q')), 40);
});

const widget = (name: string, classes = '') =>
  theatre.show(`<div id="app" class="${classes}"></div><script src="/${name}.js"></script>`);
const into = (label: string, text: string) => ({ target: { label }, text });

test("React's state holds what was typed, filled and selected", async () => {
  const { run, read } = await widget('react');
  await run(
    { type: into('Title', 'Olá 👋') },
    { fill: into('Due', '2026-03-31') },
    { fill: into('Size', '75') },
    { select: { target: { label: 'Plan' }, option: 'Team' } },
  );
  expect(await read('state')).toEqual({
    title: 'Olá 👋',
    due: '2026-03-31',
    size: '75',
    plan: 'Team',
    city: null,
  });
});

test('a combobox in a portal takes clicks, typing and select', async () => {
  const { stage, run, read } = await widget('react');
  await stage.snapshot();
  await run({ click: { text: 'Select...' } });
  const { step } = await run({ click: refOf(await stage.changes(), /option "London"/) });
  expect(step).toMatchObject({ target: { role: 'option', name: 'London' } });
  expect(await read('state.city')).toBe('London');

  await run({ type: into('City', 'lis') }, { press: 'Enter' });
  expect(await read('state.city')).toBe('Lisbon');
  await run({ select: { target: { label: 'City' }, option: 'Lyon' } });
  expect(await read('state.city')).toBe('Lyon');
});

test("Vue's state holds what was typed", async () => {
  const { run, read } = await widget('vue');
  await run(
    { type: into('Title', '日本語 ok') },
    { fill: into('Note', 'One\nTwo') },
    { check: { label: 'Agree' } },
  );
  expect(await read('({ ...state })')).toEqual({
    title: '日本語 ok',
    note: 'One\nTwo',
    agreed: true,
  });
});

test('a mask may reformat the text, but not drop it', async () => {
  const { run, fail, read } = await widget('masks');
  await run({ type: into('Phone', '2025550143') }, { fill: into('Price', '1234.5') });
  expect(await read('[state.phone.value, state.price.value]')).toEqual([
    '+1 (202) 555-0143',
    '1,234.5',
  ]);
  expect((await fail({ type: into('Price', 'free') })).message).toMatch(/did not take the text/);
});

describe.each(['prosemirror', 'codemirror', 'lexical'])('%s', (editor) => {
  test('holds what was typed, appended, filled and cleared', async () => {
    const { run, read } = await widget('editors');
    const target = `#${editor}`;
    const after = async (step: object) => run(step).then(() => read(`state.${editor}()`));
    expect(await after({ type: { target, text: 'Café (new) 🎉\nLine two' } })).toBe(
      'Café (new) 🎉\nLine two',
    );
    expect(await after({ type: { target, text: ' ends', append: true } })).toBe(
      'Café (new) 🎉\nLine two ends',
    );
    expect(await after({ fill: { target, text: 'At once' } })).toBe('At once');
    expect(await after({ fill: { target, text: '' } })).toBe('');
  });
});

test.each(['html5', 'pointer'])('a sortable list follows a %s drag', async (kind) => {
  const { run, read } = await widget('sortable', kind);
  await run({ drag: { from: { text: 'Plan' }, to: { text: 'Test' } } });
  expect(await read('state("todo")')).toEqual(['Build', 'Test', 'Plan', 'Ship']);
  await run({ drag: { from: { text: 'Ship' }, to: '#done' } });
  expect(await read('[state("todo"), state("done")]')).toEqual([
    ['Build', 'Test', 'Plan'],
    ['Ship'],
  ]);
});

test('a virtual list is scrolled to a row, and a ref never follows its element to another record', async () => {
  const { stage, run, fail, read } = await widget('virtual');
  const early = refOf(await stage.snapshot(), /button "Open"/);
  await run({ scroll: { by: 15_000 } }, { scroll: { text: 'Order 540' } });
  expect((await fail({ click: early })).message).toMatch(/stale/);
  const { step } = await run({
    click: refOf(await stage.snapshot({ find: 'Order 540' }), /button/),
  });
  expect(step).toMatchObject({ target: { name: 'Open', within: { has_text: 'Order 540' } } });
  expect(await read('state')).toBe(540);
});

test("Alpine's debounce, transition and click.outside are all waited for", async () => {
  const { run, read } = await widget('alpine');
  await run({ type: into('Search', 'harbour') });
  expect(await read('found.textContent')).toBe('harbour');
  await run({ click: { text: 'Menu' } }, { click: { text: 'Archive' } }, { click: 'h1' });
  expect(await read('[state, menu.style.display]')).toEqual(['archived', 'none']);
});

test('a page that morphs on each key gets the whole text', async () => {
  const { run, read } = await widget('morph');
  await run({ type: into('Title', 'We have launched') });
  expect(await read('[state, document.querySelector("input").value]')).toEqual([
    'We have launched',
    'We have launched',
  ]);
});
