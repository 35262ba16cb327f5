import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { transform } from 'esbuild';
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

/** Every fenced block, in lists too, without the indent of its fence. */
const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/^( *)(`{3,})(.*)\n([^]*?)^\1\2$/gm)].map((match) => ({
    place: `${page}:${read(page).slice(0, match.index).split('\n').length}`,
    language: match[3],
    text: match[4].replace(new RegExp(`^${match[1]}`, 'gm'), ''),
  })),
);

function examples(...languages: string[]): [place: string, text: string][] {
  const found = blocks.filter(({ language }) => languages.includes(language));
  if (found.length === 0) throw new Error(`The docs have no ${languages[0]} example.`);
  return found.map(({ place, text }) => [place, text]);
}

const actionInputs = Object.keys(parseYaml(read('action.yml')).inputs);

test('the generated pages are up to date (npm run docs)', async () => {
  for (const [file, text] of await referencePages()) expect(read(file)).toBe(text);
});

describe('examples', () => {
  test('each names its language, so that none goes unparsed', () => {
    const parsed = ['yaml', 'dgen', 'json', 'ts', 'js', 'jsx'];
    const shown = ['sh', 'text', 'diff', 'html', 'sql', 'elixir'];
    expect(blocks.filter(({ language }) => ![...parsed, ...shown].includes(language))).toEqual([]);
  });

  const isPipeline = ([, text]: string[]) => /^(jobs| +script):/m.test(text);
  test.each(examples('yaml').filter(isPipeline))('%s is a valid pipeline', (_place, text) => {
    const pipeline = parseYaml(text);
    type Job = { script?: string[]; steps?: { uses?: string; with?: object }[] };
    for (const { steps = [], script = [] } of Object.values<Job>(pipeline.jobs ?? pipeline)) {
      expect(JSON.stringify([steps, script])).toContain('showrunner');
      for (const step of steps.filter(({ uses }) => uses?.includes('showrunner')))
        expect(actionInputs).toEqual(expect.arrayContaining(Object.keys(step.with ?? {})));
    }
  });

  const demos = examples('yaml').filter((example) => !isPipeline(example));
  test.each(demos)('%s is a valid demo, or part of one', (file, text) => {
    const isSteps = Array.isArray(parseYaml(text));
    const whole = isSteps ? `steps:\n${text}` : /^steps:/m.test(text) ? text : `${text}steps: []`;
    expect(() => parseDemo({ file, text: whole })).not.toThrow();
  });

  test.each(examples('json'))('%s is JSON, or a line of it each', (_place, text) => {
    const values = text.startsWith('{\n') ? [text] : text.trim().split('\n');
    for (const value of values) expect(JSON.parse(value)).toBeTypeOf('object');
  });

  test.each(examples('ts', 'js', 'jsx'))('%s compiles', async (_place, text) => {
    await expect(transform(text, { loader: 'tsx' })).resolves.toBeDefined();
  });

  test.each(examples('dgen'))('%s is a valid seed', (_place, text) => {
    expect(() => library.parseSeed(text)).not.toThrow();
  });

  const configs = examples('ts', 'js').filter(([, text]) => text.includes('defineConfig('));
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
  ['docs/ci.md', actionInputs.map((name) => `\`${name}\``)],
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
