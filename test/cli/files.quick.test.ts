import iconv from 'iconv-lite';
import { afterAll, describe, expect, test } from 'vitest';
import { loadDemo } from '../../src/index.js';
import { loadProject } from '../../src/project/project.js';
import { makeProject, removeProjects } from '../support/cli.js';

afterAll(removeProjects);

const SAVED_AS: Record<string, (text: string) => Buffer> = {
  'UTF-8 with a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 LE': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'UTF-16 BE': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  'UTF-16 without a mark': (text) => iconv.encode(text, 'utf-16le'),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'non-breaking spaces': (text) => Buffer.from(text.replaceAll(' ', '\u00a0')),
};

describe.each(Object.entries(SAVED_AS))('saved as %s', (_name, save) => {
  test('a demo', async () => {
    const text = 'title: Inês’s café – 5 €\nsteps:\n  - subtitle: |-\n      Two\n      lines\n';
    const dir = makeProject({ 'demos/première démo.yml': save(text) });
    expect(await loadDemo('première démo', { dir })).toMatchObject({
      title: 'Inês’s café – 5 €',
      steps: [{ text: 'Two\nlines' }],
    });
  });

  test.each([
    ['json', '{\n  "app": { "command": "run café – 5 €" }\n}\n'],
    ['ts', "const command: string = 'run café – 5 €';\nexport default { app: { command } };\n"],
    ['mjs', "export default {\n  app: { command: 'run café – 5 €' },\n};\n"],
  ])('a .%s config', async (ending, text) => {
    const dir = makeProject({ [`showrunner.config.${ending}`]: save(text) });
    expect((await loadProject({ dir })).config.app?.command).toBe('run café – 5 €');
  });
});

test.each([
  [
    'json',
    '{\n  "database": { "sandbx": true }\n}',
    /^showrunner.config.json:2:18: .*Did you mean "sandbox"/,
  ],
  ['json', '{ "baseUrl": “http://a” }', /:1:14: curly quotes/],
  ['json', '{ "timezone": "Mars/Olympus" }', /:1:4: timezone: expected a time zone/],
  [
    'ts',
    "export default {\n  baseUrl: 'localhost:3000' };",
    /^showrunner.config.ts:2:3: baseUrl: expected a full URL/,
  ],
  ['ts', 'export const a = 1;', /exports nothing/],
  ['js', 'export default { a: };', /^showrunner.config.js:1:/],
])('a faulty .%s config %j is located', async (ending, text, message) => {
  const dir = makeProject({ [`showrunner.config.${ending}`]: text });
  await expect(loadProject({ dir })).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(message),
  });
});

test("a config's error does not print the password on its line", async () => {
  const text = '{"database": {"url": "postgres://app:s3cret@localhost/app", "sandbx": true}}';
  const error = await loadProject({ dir: makeProject({ 'showrunner.config.json': text }) }).catch(
    (e) => e,
  );
  expect(error.message).toContain('postgres://app:******@localhost');
});

test.each([
  [
    'mixed encodings',
    Buffer.concat([Buffer.from('title: é\nsteps: [] # '), Buffer.from([0xe9])]),
    /:2:13: .*Save it as UTF-8/,
  ],
  ['too large', Buffer.alloc(3 * 2 ** 20, '#'), /over the limit of 2 MB/],
])('a demo that is %s is refused', async (_name, bytes, message) => {
  await expect(loadDemo('a', { dir: makeProject({ 'demos/a.yaml': bytes }) })).rejects.toThrow(
    message,
  );
});
