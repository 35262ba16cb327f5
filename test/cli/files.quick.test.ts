import { allFakers } from '@faker-js/faker';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, test } from 'vitest';
import { parseDemo } from '../../src/demo/parse.js';
import { rewriteDemo } from '../../src/demo/rewrite.js';
import { loadDemo, parseSeed } from '../../src/index.js';
import { loadProject } from '../../src/project/project.js';
import { decodeText } from '../../src/support/read-text.js';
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

describe('a legacy encoding', () => {
  const seedOf = (names: string[]) => names.map((name) => `add_user {name: "${name}"}\n`).join('');
  const reread = (text: string, encoding: string) => decodeText(iconv.encode(text, encoding), 'a');

  test.each([
    ['windows-1251', 'Привет, мир'],
    ['windows-1253', 'Καλημέρα'],
    ['windows-1250', 'Łódź'],
    ['gbk', '你好，世界'],
    ['shift_jis', '山田太郎の表'],
    ...['à', 'äöüß', '½ × 5 m²', '„Fuß“', 'ação', 'Þórður', 'Zoë Núñez, Søren & Niccolò'].map(
      (text) => ['windows-1252', text],
    ),
  ])('%s is read from %s alone', (encoding, name) => {
    expect(reread(seedOf([name]), encoding)).toBe(seedOf([name]));
  });

  test.each(
    Object.entries({
      'windows-1252': ['fr', 'de', 'es', 'pt_BR', 'sv', 'da', 'nl'],
      'windows-1250': ['pl', 'cs_CZ', 'hr'],
      'windows-1251': ['ru', 'uk'],
      'windows-1253': ['el'],
      'windows-1254': ['tr'],
      'windows-1255': ['he'],
      'windows-1256': ['ar'],
      'windows-874': ['th'],
      'koi8-r': ['ru'],
      gbk: ['zh_CN'],
      big5: ['zh_TW'],
      shift_jis: ['ja'],
      'euc-kr': ['ko'],
    } as const).flatMap(([encoding, locales]) => locales.map((it) => [encoding, it] as const)),
  )('%s is read from a list of names in %s', (encoding, locale) => {
    const faker = allFakers[locale];
    faker.seed(7);
    const names = Array.from({ length: 60 }, () => faker.person.fullName()).filter(
      (name) => iconv.decode(iconv.encode(name, encoding), encoding) === name,
    );
    expect(seedOf(names)).toMatch(/\P{ASCII}/u);
    expect(reread(seedOf(names), encoding)).toBe(seedOf(names));
  });

  test('that is in doubt is refused, with the likely one and the way out', () => {
    expect(() => reread(seedOf(['a', '北京']), 'gbk')).toThrow(
      /^a:2:18: .*looks like GBK.*could be.*Save it as UTF-8.*iconv -f GBK -t UTF-8/,
    );
  });

  test('beside UTF-8 is refused', () => {
    const text = seedOf(['Иван Петров']);
    const bytes = Buffer.concat([Buffer.from(text), iconv.encode(text, 'windows-1251')]);
    expect(() => decodeText(bytes, 'a')).toThrow(/^a:2:18: this file mixes UTF-8/);
  });
});

describe('a pasted demo', () => {
  const CLEAN = `title: Code
steps:
  - click:
      target: save
      timeout: 5
  - fill:
      target: editor
      text: |
        \`\`\`js
        a
        \`\`\`
`;
  const read = (text: string) => parseDemo({ file: 'a', text }).demo;
  const tabbed = (width: number) =>
    CLEAN.replace(/^ +/gm, (indent) => indent.replaceAll(' '.repeat(width), '\t'));

  test.each(
    Object.entries({
      'in a fence': `\`\`\`yaml\n${CLEAN}\`\`\`\n`,
      'in a fence that is not closed': `~~~\n${CLEAN}`,
      "among a chat's words": `Here it is:\n\n\`\`\`\`yml\n${CLEAN}\`\`\`\`\n\nNote: run it twice.`,
      'with a tab for two spaces': tabbed(2),
      'with a tab for four spaces': tabbed(4),
      'with a tab for eight spaces': tabbed(8),
      'with a tab for each level': CLEAN.replace(/^ +/gm, ({ length }) =>
        '\t'.repeat({ 2: 1, 6: 2, 8: 3 }[length]!),
      ),
    }),
  )('%s is read as if clean, and can be saved again', (_how, text) => {
    expect(read(text)).toEqual(read(CLEAN));
    const retitled = { ...read(CLEAN), title: 'New' };
    expect(read(rewriteDemo({ file: 'a', text }, retitled))).toEqual(retitled);
  });

  test.each([
    ['```yaml\nsteps:\n\t- wait: 1\n\t- clik: a\n```', /^a:4:.*Did you mean "click"/],
    ['```\nsteps:\n  - wait: 1\n```\n  - wait: 2\n', /^a:1:1: .*inside one pair/],
  ])('%j keeps its lines in errors, and loses no step', (text, error) => {
    expect(() => read(text)).toThrow(error);
  });

  test('of a newer version is not told to install a name from a registry', () => {
    expect(() => read('version: 2\nsteps: []')).toThrow(/Upgrade Showrunner from where you got/);
  });

  test('may write optional among the keys of a target', () => {
    expect(read('steps:\n- click: {text: Survey, optional: true}').steps).toEqual([
      { kind: 'click', target: { text: 'Survey' }, optional: true },
    ]);
  });
});

test('a seed is read out of its fence, but a fence in one of its strings is text', () => {
  expect(parseSeed('Try this:\n```dgen\nadd_user {}\n```\nDone.').statements).toHaveLength(1);
  const { statements } = parseSeed('add_post {body: """\n```sh\nls\n```\n"""}');
  expect(JSON.stringify(statements)).toContain('```sh');
});

test.each(['', ' \n', '# add_user {}\n'])('the empty seed %j gets a warning', (script) => {
  expect(parseSeed(script).warnings).toMatchObject([
    { line: 1, message: expect.stringContaining('has no commands') },
  ]);
});
