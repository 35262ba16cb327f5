import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { startAgent } from '../support/mcp.js';
import { button, checkedApp, post } from './harness.js';

const { app, demoOf } = checkedApp();
const GO = '- click: { text: Go }';
const link = (url: string, rest = ''): string => `<a href="${url}" ${rest}>Go</a>`;
const form = (url: string): string =>
  `<form method=post action="${url}"><button>Go</button></form>`;
const saying = (...patterns: RegExp[]): unknown[] =>
  patterns.map((it) => expect.stringMatching(it));

describe.concurrent('a step fails at its line', () => {
  it.each([
    ['a page that answers 500', link('/s/500'), /^4: The page \/s\/500 answered with HTTP 500/],
    ['a page that answers 403', link('/s/403'), /^4: .*HTTP 403.*\nSign in first/],
    ['a popup that answers 404', link('/s/404', 'target=_blank'), /^4: The page \/s\/404 /],
    [
      'a page that a script fetches',
      button('Go', `fetch('/s/404').then(({ url }) => history.pushState(0, '', url))`),
      /^4: The page \/s\/404 answered/,
    ],
    ['a page that does not load', link('/drop'), /^4: The page \/drop did not load/],
    ['a form that answers 503', form('/s/503'), /^4: POST \/s\/503 answered with HTTP 503/],
    [
      'a write that is redirected to an error',
      button('Go', post('/on')),
      /^4: GET \/s\/500 answered/,
    ],
    ['a write that is dropped', button('Go', post('/drop')), /^4: POST \/drop lost its connection/],
    [
      'a write behind a read and a timer',
      button(
        'Go',
        `fetch('/s/200').then((it) => it.text()).then(() => setTimeout(() => ${post('/s/500')}, 100))`,
      ),
      /^4: POST \/s\/500 answered/,
    ],
  ])('on %s', async (_what, page, said) => {
    expect((await demoOf(GO, '- subtitle: Done').check(page)).said).toEqual(saying(said));
  });

  it('in setup, and on any refusal of a goto', async () => {
    const demo = demoOf('setup:', '- goto: /s/429', 'steps:', GO);
    expect((await demo.check(button('Go'))).said).toEqual(
      saying(/^4: .*\/s\/429 answered with HTTP 429/),
    );
  });

  it('when its save fails during a later step', async () => {
    const page = button('Go', `setTimeout(() => ${post('/s/500')}, 1100)`);
    const { said } = await demoOf(GO, '- wait: 5000').check(page);
    expect(said).toEqual(saying(/^4: POST \/s\/500/));
  });
});

describe.concurrent('an error that is meant', () => {
  it.each([
    ['a refused form', form('/s/422'), [GO]],
    ['the status of a page', link('/s/404'), [GO, '- subtitle: Gone', '- expect: { status: 404 }']],
    ['the status of a write', button('Go', post('/s/500')), [GO, '- expect: { status: 500 }']],
    ['allow_errors', link('/s/500'), ['allow_errors: [/s/500]', 'steps:', GO]],
    ['allowErrors', button('Go', `throw Error('known-noise')`), [GO]],
  ])('passes even --strict: %s', async (_what, page, lines) => {
    expect((await demoOf(...lines).check(page, { strict: true })).said).toEqual([]);
  });

  it('is a warning where the next step expects what it shows, and only there', async () => {
    const said = async (expected: string): Promise<string[]> =>
      (await demoOf(GO, `- expect: { ${expected}, timeout: 200 }`).check(link('/s/500'))).said;
    expect(await said('text: Sorry')).toEqual(saying(/^4: warning: The page \/s\/500/));
    for (const other of ['text: Welcome', 'text: Welcome, visible: false', 'status: 404'])
      expect(await said(other)).toEqual(saying(/^4: The page \/s\/500/));
  });

  it('fails where it does not come', async () => {
    const demo = demoOf(GO, '- expect: { status: 404, timeout: 100 }');
    expect((await demo.check(link('/s/200'))).said).toEqual(
      saying(/^5: Expected HTTP 404.* 200\./),
    );
  });
});

describe.concurrent('noise', () => {
  it('is reported once if a step caused it, and fails only --strict', async () => {
    const code = `${post(`${app.other.url}/s/500`)}; navigator.sendBeacon('/s/503');
      ${post('/s/501/bus')};
      new Image().src = '/s/404'; Promise.reject(Error('late')); setTimeout(() => missing())`;
    const demo = demoOf('now: 2026-03-02T10:00:00Z', 'steps:', GO, GO, '- wait: 500');
    const { status, said } = await demo.check(button('Go', code));
    expect(status).toBe('passed');
    const ofSteps = said.filter((it) => it.startsWith('5:') || it.startsWith('6:'));
    expect(ofSteps.map((it) => /late|missing is not|s\/\d+/.exec(it)?.[0]).sort()).toEqual([
      'late',
      'missing is not',
      's/404',
      's/500',
      's/501',
      's/503',
    ]);
    expect((await demo.check(button('Go', code), { strict: true })).error?.line).toBe(5);
  });

  it.each([
    ['an interval', `setInterval(() => { ${post('/s/500')}; broken() }, 30)`, []],
    [
      'a loop from the load on',
      `(function ask() { ${post('/s/500')}.then(() => setTimeout(ask, 20)) })()`,
      [/^2: warning: POST/],
    ],
    [
      'a loop that is quicker than a batch',
      `(function ask() { ${post('/s/500')}.then(() => setTimeout(ask, 1)) })()`,
      [/^2: warning: POST/],
    ],
    [
      'an interval that the step starts',
      `onclick = () => setInterval(() => ${post('/s/500')}, 60)`,
      [],
    ],
  ])('from a poll fails nothing: %s', async (_what, script, said) => {
    const page = `${button('Go', `setTimeout(() => this.append('!'), 600)`)}<script>${script}</script>`;
    expect((await demoOf(GO).check(page)).said).toEqual(saying(...said));
  });
});

it('waits for a page whose headers come well before its markup', async () => {
  app.site.routes['/late'] = (_request, response) => {
    response
      .writeHead(200, { 'content-type': 'text/html; charset=utf-8' })
      .write('<!doctype html>');
    setTimeout(() => response.end('Arrived'), 700);
  };
  const page = button('Go', `setTimeout(() => (location = '/late'), 3500)`);
  const { status, said } = await demoOf(GO, '- expect: { text: Arrived }').check(page);
  expect([status, said]).toEqual(['passed', []]);
});

it('offers an ambiguous word within its paragraph, not the paragraph', async () => {
  const page = `<a href=#>Main page</a><p>We ship every Thursday, and the Main thing is to tell people.</p>`;
  const { said } = await demoOf('- double_click: { text: Main }').check(page);
  expect(said).toEqual(saying(/\{text: "Main", within: \{text: "We ship every/));
});

it('puts a warning on stderr and in both reports', async () => {
  const demo = demoOf(GO);
  demo.show(button('Go', 'invoice.total()'));
  const cwd = app.runtime.project.dir;
  const { code, stdout, stderr } = await runCli(
    ['check', demo.name, '--json', '--junit', 'r.xml'],
    { cwd },
  );
  const warning = /yaml:4:3: warning: The page threw ReferenceError: invoice is not defined/;
  expect([code, stderr]).toEqual([0, expect.stringMatching(warning)]);
  expect(JSON.parse(stdout).demos[0].warnings).toMatchObject([{ line: 4 }]);
  expect(readFileSync(path.join(cwd, 'r.xml'), 'utf8')).toMatch(warning);
});

it('judges the steps of a draft, and locks what they did when it is saved', async () => {
  const page = (code: string): string =>
    `<a href=/s/404>Archive</a>${button('Total', 'invoice.total()')}${button('Export', code)}`;
  app.site.routes['/draft'] = page(`this.after('Done')`);
  const agent = await startAgent(['--project', app.runtime.project.dir]);
  const click = (text: string): object => ({ click: { text } });
  try {
    await agent.ok('demo_start', { start_at: '/draft' });
    expect(await agent.ok('browser_steps', { steps: [click('Total'), click('Export')] })).toMatch(
      /Warning: The page threw ReferenceError/,
    );
    expect(await agent.call('browser_steps', { steps: [click('Archive')] })).toMatchObject({
      isError: true,
      text: expect.stringMatching(
        /HTTP 404[^]*in the same browser_steps call.*"allow_errors": \["\/s\/404"\]/,
      ),
    });
    await agent.ok('browser_steps', { steps: [click('Archive'), { expect: { status: 404 } }] });
    await agent.ok('demo_save', { name: 'drafted' });
    app.site.routes['/draft'] = page('');
    expect((await agent.finish('demo_play', { name: 'drafted', check: true })).text).toMatch(
      /no longer has any effect\. It used to change the page/,
    );
  } finally {
    await agent.close();
  }
});
