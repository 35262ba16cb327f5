import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { offerDemo, openTab, outcomeOf, PLAYER_TAG, startPlaying } from '../player/app.js';
import { refOf } from '../support/mcp.js';
import { useTheatre } from './theatre.js';

const theatre = useTheatre();

beforeAll(async () => {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('code-editors/*.js', import.meta.url))],
    outdir: '/',
    bundle: true,
    write: false,
    loader: { '.ttf': 'empty' },
  });
  for (const { path, text } of outputFiles) {
    const type = path.endsWith('.css') ? 'text/css' : 'text/javascript';
    theatre.site.routes[`/${path.split(/[\\/]/).at(-1)}`] = (_request, response) =>
      response.setHeader('content-type', `${type}; charset=utf-8`).end(text);
  }
});

const pageWith = (editor: string): string => {
  const [script] = editor.split(' ');
  return `<link rel="stylesheet" href="/${script}.css"><p>Script</p><div id="code" class="${editor}" style="height: 120px"></div>
    <script src="/${script}.js"></script>`;
};

const CODE = `function greet(user) {\n  if (user["name"]) {\n\treturn \`Hi, (\` + 'é👋';\n      }\n  con\n}\n`;
const LONG = `${'// A line\n'.repeat(40)}[{`;
const target = { label: 'Script' };

describe.each(['monaco', 'monaco textarea', 'ace', 'codemirror'])('%s', (editor) => {
  test('holds exactly what was typed, appended, filled and cleared', async () => {
    const { stage, run, fail, read } = await theatre.show(pageWith(editor));
    const after = (...steps: object[]) => run(...steps).then(() => read('state.text()'));
    const snapshot = await stage.snapshot();
    expect(snapshot.match(/textbox.*/g)).toEqual([
      expect.stringMatching(/"Script".*\[code\] = "old\(\)"/),
    ]);
    expect(await after({ type: { target: refOf(snapshot, /textbox/), text: CODE } })).toBe(CODE);
    expect(await after({ fill: { target: '#code', text: LONG } })).toBe(LONG);
    expect(await after({ type: { target, text: '"', append: true } })).toBe(`${LONG}"`);
    expect(await after({ press: 'ArrowLeft' }, { type: { text: '(a' } })).toBe(`${LONG}(a"`);
    expect(await after({ fill: { target: { role: 'textbox' }, text: '' } })).toBe('');
    await run({ fill: { target, text: 'a(1)' } }, { expect: { target, value: 'a(1)' } });
    await read('state.lock()');
    await fail({ type: { target, text: 'no', timeout: 150 } });
    expect(await read('state.text()')).toBe('a(1)');
  });

  test('takes the text key by key in the app, on macOS', async () => {
    theatre.site.routes['/code'] =
      `<script>Object.defineProperty(navigator, 'platform', { value: 'MacIntel' })</script>${PLAYER_TAG}${pageWith(editor)}`;
    const steps = [{ target, text: CODE }, { target, text: '\n  {(', append: true }, { text: '"' }];
    offerDemo(
      theatre.site,
      steps.map((type) => ({ type })),
      '/code',
    );
    const page = await openTab(theatre.browser, `${theatre.site.url}/code`, {
      userAgent:
        'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 Chrome/140.0.0.0 Safari/537.36',
    });
    await startPlaying(page, 100);
    expect(await outcomeOf(page)).toBe('finished');
    expect(await page.evaluate('state.text()')).toBe(`${CODE}\n  {("`);
    await page.close();
  });
});
