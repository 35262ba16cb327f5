import { expect, test } from 'vitest';
import { DEFAULT_VIEWPORT, type Demo } from '../demo/demo.js';
import { parseStep } from '../demo/parse-step.js';
import { resolveTheme } from '../overlay/theme.js';
import { playerScript, unsupportedSteps } from './player-script.js';

const appUrl = 'http://localhost:3000';
const demo: Demo = {
  startAt: '/posts/${seed.post.id}',
  viewport: DEFAULT_VIEWPORT,
  setup: [
    parseStep({ fill: { target: 'password', text: 'hunter2' } }),
    parseStep({ blur: 'salary' }),
  ],
  steps: [
    { subtitle: 'Hello ${seed.post.title}' },
    { goto: '/drafts' },
    { subtitle: 'The key is ${env.DEMO_KEY}' },
    { type: { target: 'key', text: '${env.DEMO_KEY}' } },
    { expect: { sql: 'select count(*) from ledger', equals: 1 } },
    { upload: { target: 'cover', files: 'demos/cover.png' } },
    { tab: 'latest' },
    { goto: 'https://example.com/' },
    { click: { text: 'Pay', frame: 'checkout' } },
  ].map((step) => parseStep(step)),
};

test('the steps that a page cannot do are flagged, each with its reason', () => {
  const flagged = unsupportedSteps(demo, appUrl).map(({ index, reason }) => [
    index,
    /secret|SQL|upload|tabs|cross-origin|another origin/.exec(reason)?.[0],
  ]);
  expect(Object.fromEntries(flagged)).toEqual({
    2: 'secret',
    3: 'secret',
    4: 'SQL',
    5: 'upload',
    6: 'tabs',
    7: 'another origin',
    8: 'cross-origin',
  });
});

test('a script holds the blurs of the setup, and no other setup, SQL, secret, file path or unused value of the cast', () => {
  const cast = { post: { id: 7, title: 'Launch', token: 'unused-token' } };
  const script = playerScript({ name: 'tour', demo, theme: resolveTheme(), cast, appUrl });
  expect(script.startAt).toBe('/posts/7');
  expect(script.blurred).toEqual(['salary']);
  expect(script.steps).toHaveLength(demo.steps.length);
  expect(script.steps[0]).toEqual({ kind: 'subtitle', text: 'Hello Launch' });
  expect(JSON.stringify(script)).not.toMatch(/hunter2|DEMO_KEY|ledger|cover\.png|unused-token/);
});
