import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { refOf, startAgent, type Agent } from '../support/mcp.js';
import { serveSite, type Site } from '../support/site.js';

const KEY = '7c1e9a40b6d25f83e0a4';
const dir = mkdtempSync(path.join(tmpdir(), 'same-page-'));
const button = (name: string) => ({ role: 'button', name });
let site: Site;
let agent: Agent;
let saves = 0;

beforeAll(async () => {
  site = await serveSite({
    '/': '<a href="/list">List</a>',
    '/list': `<button onclick="more.hidden=false">More</button><button id=more hidden>Archive</button>
      <input type=checkbox aria-label=Locked onclick="why.hidden=false; return false"><p id=why hidden>Not yours</p>
      <button onclick="fetch('/save', {method: 'POST'})">Save</button>`,
    '/save': (_request, response) => void response.end(String(++saves)),
    '/words': `<input type=password id=pw><p>Uprooted by root</p><a href="/rss?key=${KEY}">RSS</a>`,
  });
  agent = await startAgent(['--project', dir, '--base-url', site.url], { DEMO_PASSWORD: 'root' });
});
afterAll(async () => {
  await Promise.all([agent.close(), site.close()]);
  rmSync(dir, { recursive: true });
});

const offCamera = (...steps: object[]) => agent.ok('browser_steps', { off_camera: true, steps });
const check = (name: string) => agent.finish('demo_play', { name, check: true });
const refusedTick = { steps: [{ check: { target: { label: 'Locked' }, timeout: 1000 } }] };

test('a saved demo starts on the page as off-camera steps left it, unless it has no keep_page', async () => {
  await agent.ok('demo_start');
  await offCamera({ click: { role: 'link', name: 'List' } });
  await offCamera({ click: button('More') });
  await agent.ok('browser_steps', { steps: [{ click: button('Archive') }] });
  await agent.ok('demo_save', { name: 'kept' });
  expect((await check('kept')).text).toContain('passed');

  const text = readFileSync(path.join(dir, 'demos/kept.yaml'), 'utf8');
  expect(text).toContain('start_at: /list\nkeep_page: true\n');
  const reopened = text
    .replace('keep_page: true\n', '')
    .replace(/steps:[^]*/, 'steps:\n  - expect: {text: Archive, visible: false}\n');
  writeFileSync(path.join(dir, 'demos/reopened.yaml'), reopened);
  expect((await check('reopened')).text).toContain('passed');
});

test('what is done off camera on the first page stays in view after the demo has begun', async () => {
  await agent.ok('demo_start', { start_at: '/list' });
  await agent.ok('browser_highlight', { target: button('Save') });
  await offCamera({ click: button('More') });
  expect(await agent.ok('browser_snapshot')).toContain('Archive');
});

test('a failed step that changed the page is taken back, unless that would store data twice', async () => {
  const page = await agent.ok('demo_start', { start_at: '/list' });
  const missing = { steps: [{ click: { target: button('Nothing'), timeout: 100 } }] };
  expect(await agent.refused('browser_steps', missing)).not.toContain('replayed');
  await agent.ok('browser_click', { target: refOf(page, /"More"/) });

  expect(await agent.refused('browser_steps', refusedTick)).toContain('replayed to put it back');
  const after = await agent.ok('browser_snapshot');
  expect(after).toContain('Archive');
  expect(after).not.toContain('Not yours');

  await agent.ok('browser_click', { target: button('Save') });
  expect(await agent.refused('browser_steps', refusedTick)).toContain('could not be put back');
  expect(saves).toBe(1);
});

test('a snapshot keeps words whole, and masks the key in a link', async () => {
  await agent.ok('demo_start', { start_at: '/words' });
  await agent.ok('browser_fill', { target: '#pw', text: '${env.DEMO_PASSWORD}' });
  const page = await agent.ok('browser_snapshot');
  expect(page).toContain('Uprooted by ••••••');
  expect(page).toContain('/rss?key=••••••');
  expect(await agent.ok('browser_snapshot', { find: KEY.slice(0, 6) })).toContain('Nothing');
});
