import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import * as showrunner from '../../src/index.js';
import * as web from '../../src/web/index.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { startAgent, type Agent } from '../support/mcp.js';
import { fixture, fixturePath } from './fixtures.js';
import {
  commandSurface,
  promptSurface,
  toolSurface,
  type Callables,
  type CommandSurface,
} from './surface.js';

const frozen = JSON.parse(fixture('surface.json')) as {
  exports: Record<string, string[]>;
  commands: Record<string, CommandSurface>;
  tools: Callables;
  prompts: Callables;
  resources: { uri: string; mimeType: string }[];
};
const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const DEMO = 'version: 1\ntitle: Tour\nstart_at: /editor\nsteps:\n  - click: save\n';

const lacking = (all: string[], wanted: string[]) => wanted.filter((item) => !all.includes(item));

afterAll(removeProjects);

describe('the library', () => {
  test('has every export', () => {
    expect(lacking(Object.keys(showrunner), frozen.exports.showrunner!)).toEqual([]);
    expect(lacking(Object.keys(web), frozen.exports['showrunner/web']!)).toEqual([]);
    const { exports, bin } = JSON.parse(readFileSync(`${ROOT}/package.json`, 'utf8'));
    const entries = ['.', './web', './schema/demo.schema.json', './package.json'];
    expect(lacking(Object.keys(exports), entries)).toEqual([]);
    expect(bin).toHaveProperty('showrunner');
  });

  test('compiles a program written against 0.1.0', () => {
    const { config } = ts.readConfigFile(`${ROOT}/tsconfig.json`, ts.sys.readFile);
    const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
    const file = fixturePath('program.ts');
    const program = ts.createProgram([file], options);
    const errors = program.getSemanticDiagnostics(program.getSourceFile(file));
    expect(ts.formatDiagnostics(errors, ts.createCompilerHost(options))).toBe('');
  });

  test('reads every step kind and option as before', async () => {
    const dir = makeProject({ 'demos/all.yaml': fixture('every-step.yaml.txt') });
    expect(await showrunner.loadDemo('all', { dir })).toMatchObject(
      JSON.parse(fixture('every-step.json')),
    );
  });

  test.each(Object.entries(JSON.parse(fixture('configs.json'))))(
    'takes a config with %s',
    async (_, config) => {
      const dir = makeProject({
        'showrunner.config.json': JSON.stringify(config),
        'demos/tour.yaml': DEMO,
      });
      expect((await showrunner.loadDemo('tour', { dir })).title).toBe('Tour');
    },
  );
});

test.concurrent.for(Object.entries(frozen.commands))(
  'showrunner %s keeps its flags and operands',
  async ([name, before], { expect }) => {
    const { flags, operands } = await commandSurface(name);
    expect(lacking(flags, before.flags)).toEqual([]);
    expect(operands.length).toBeGreaterThanOrEqual(before.operands.length);
    for (const [index, operand] of operands.entries()) {
      const old = before.operands[index];
      if (!old?.startsWith('<')) expect(operand, 'a new required operand').toMatch(/^\[/);
      if (old?.includes('...')) expect(operand).toContain('...');
    }
  },
);

describe('the MCP server', () => {
  let agent: Agent;
  beforeAll(async () => {
    const dir = makeProject({ 'demos/save_post.yaml': DEMO, 'demos/seeds/blog.dgen': '[09:00]' });
    agent = await startAgent(['--project', dir]);
  });
  afterAll(() => agent.close());

  test.each([
    ['tool', toolSurface, frozen.tools],
    ['prompt', promptSurface, frozen.prompts],
  ])('keeps every %s and argument, and requires no new one', async (_, read, before) => {
    const now = await read(agent);
    expect(lacking(Object.keys(now), Object.keys(before))).toEqual([]);
    for (const [name, { accepts, requires }] of Object.entries(before)) {
      expect(lacking(now[name]!.accepts, accepts), `${name} no longer takes`).toEqual([]);
      expect(lacking(requires, now[name]!.requires), `${name} now requires`).toEqual([]);
    }
  });

  test('serves every resource', async () => {
    for (const { uri, mimeType } of frozen.resources) {
      const { contents } = await agent.client.readResource({ uri });
      expect(contents).toMatchObject([{ uri, mimeType, text: expect.stringMatching(/\S/) }]);
    }
  });
});

describe('the web routes', () => {
  let handler: web.WebHandler;
  const ask = (route: string, init?: RequestInit) =>
    handler(
      new Request(`http://localhost/demo-director${route}`, {
        ...init,
        headers: { host: 'localhost' },
      }),
    );
  beforeAll(() => {
    const parts = ['mp4', 'webm', 'poster.jpg', 'vtt'].map((ending) => [
      `.showrunner/videos/tour.${ending}`,
      `the ${ending}`,
    ]);
    const dir = makeProject({
      'demos/tour.yaml': DEMO,
      'demos/seeds/blog.dgen': '[09:00]',
      'demos/seeded.yaml': `${DEMO}seed: blog\n`,
      ...Object.fromEntries(parts),
    });
    handler = web.createHandler({ dir });
  });

  test.each([
    ['', 'text/html', 'Tour'],
    ['/demos', 'text/html', 'Tour'],
    ['/player.js', 'text/javascript', 'showrunner'],
    ['/demos/tour/script.json', 'application/json', '"save"'],
    ['/demos/tour/video.mp4', 'video/mp4', 'the mp4'],
    ['/demos/tour/video.webm', 'video/webm', 'the webm'],
    ['/demos/tour/poster.jpg', 'image/jpeg', 'the poster.jpg'],
    ['/demos/tour/captions.vtt', 'text/vtt', 'the vtt'],
    ['/assets/library.css', 'text/css', '{'],
    ['/assets/logo.svg', 'image/svg+xml', '<svg'],
    ['/assets/font/400', 'font/woff2', 'wOF2'],
    ['/assets/font/600', 'font/woff2', 'wOF2'],
  ])('GET /demo-director%s', async (route, type, text) => {
    const response = await ask(route);
    expect(response.status).toBe(200);
    expect(response.headers.get('content-type')).toContain(type);
    expect(await response.text()).toContain(text);
  });

  test('a play link leads to the first page', async () => {
    expect((await ask('/demos/tour/play')).headers.get('location')).toBe('/editor?showrunner=tour');
  });

  test('the forms play a demo and run seeds', async () => {
    const body = new FormData();
    body.set(
      'csrf',
      /name="csrf"\s+value="([^"]+)"/.exec(await (await ask('/demos/seeded/play')).text())![1]!,
    );
    body.set('file', new File(['[09:00]'], 'upload.dgen'));
    const post = async (route: string) =>
      (await ask(route, { method: 'POST', body })).headers.get('location');
    expect(await post('/demos/tour/play')).toBe('/editor?showrunner=tour');
    for (const route of ['/seeds/blog/run', '/seeds/upload']) {
      const run = await post(route);
      expect(run).toMatch(/^\/demo-director\/runs\//);
      expect((await ask(run!.replace('/demo-director', ''))).status).toBe(200);
    }
  });
});
