import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { referencePages } from '../scripts/reference.js';
import { program } from '../src/cli/program.js';
import { parseDemo } from '../src/demo/parse.js';
import * as library from '../src/index.js';
import { configSchema } from '../src/project/config.js';
import { loadProject } from '../src/project/project.js';
import { EXIT_CODES } from '../src/support/errors.js';
import { makeProject, removeProjects } from './support/cli.js';

afterAll(removeProjects);

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(page, 'utf8');
const prose = (page: string) => read(page).replace(/^ *```[^]*?^ *```/gm, '');

function examples(language: string): [place: string, text: string][] {
  const found = pages.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(
      (match): [string, string] => [
        `${page}:${read(page).slice(0, match.index).split('\n').length}`,
        match[1],
      ],
    ),
  );
  if (found.length === 0) throw new Error(`The docs have no ${language} example.`);
  return found;
}

test('the generated pages are up to date (npm run docs)', async () => {
  for (const [file, text] of await referencePages()) expect(read(file)).toBe(text);
});

describe('examples', () => {
  test.each(examples('yaml'))('%s is a valid demo or workflow', (file, text) => {
    if (/^jobs:/m.test(text)) return expect(Object.keys(parseYaml(text).jobs)).not.toEqual([]);
    const whole = /^steps:/m.test(text)
      ? text
      : /^setup:/m.test(text)
        ? `${text}steps: []`
        : `steps:\n${text}`;
    const { steps, setup } = parseDemo({ file, text: whole }).demo;
    expect([...setup, ...steps]).not.toEqual([]);
  });

  test.each(examples('dgen'))('%s is a valid seed', (_place, text) => {
    expect(() => library.parseSeed(text)).not.toThrow();
  });

  const configs = examples('ts').filter(([, text]) =>
    text.includes('export default defineConfig('),
  );
  test.each(configs)('%s is a valid config', async (_place, text) => {
    const imported = text.includes('import ')
      ? text
      : `import { defineConfig } from 'showrunner';\n${text}`;
    await expect(
      loadProject({ dir: makeProject({ 'showrunner.config.ts': imported }) }),
    ).resolves.toBeDefined();
  });

  test('every showrunner command in them exists, with its flags', () => {
    const calls = pages.flatMap((page) => [
      ...read(page).matchAll(/(?:npx |`|^)showrunner ([a-z]+)([^`#\n]*)/gm),
    ]);
    expect(calls.length).toBeGreaterThan(20);
    for (const [call, name, rest] of calls) {
      const command = program.commands.find((candidate) => candidate.name() === name);
      expect(command, call).toBeDefined();
      const known = [
        '--help',
        ...[...command!.options, ...program.options].map((option) => option.long),
      ];
      for (const flag of rest.match(/--[a-z-]+/g) ?? []) expect(known, call).toContain(flag);
    }
  });
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const broken = [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(
    ([, to, anchor]) => {
      const file = to ? path.join(path.dirname(page), to) : page;
      if (!existsSync(file) || !anchor) return !existsSync(file);
      const slug = (heading: string) =>
        heading
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-');
      return !(prose(file).match(/^#+ .*/gm) ?? []).map(slug).includes(anchor);
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test.each([
  ['README.md', pages.slice(1)],
  ['docs/errors.md', Object.keys(EXIT_CODES).map((code) => `### ${code}\n`)],
  ['docs/library.md', Object.keys(library).map((name) => `\`${name}`)],
  [
    'docs/configuration.md',
    Object.keys(configSchema.shape)
      .filter((key) => key !== '$schema')
      .map((key) => `\`${key}`),
  ],
  [
    'docs/cli.md',
    program.commands.flatMap((command) => [
      command.name(),
      ...command.options.map((option) => option.long!),
    ]),
  ],
])('%s leaves nothing out', (page, names) => {
  expect(names.filter((name) => !read(page).includes(name))).toEqual([]);
});
