import { expect, test } from 'vitest';
import type { BrowserAudience } from '../../src/browser/audience.js';
import { nobody } from '../../src/browser/nobody.js';
import { PACING, readingTime } from '../../src/demo/pacing.js';
import { parseStep } from '../../src/demo/parse-step.js';
import type { TimedCue } from '../../src/overlay/cues.js';
import { Secrets } from '../../src/support/secrets.js';
import { pageOf } from '../steps/cases.js';
import { useTheatre } from './theatre.js';

const theatre = useTheatre();

/** A paced audience that keeps the cues, and counts demo time rather than waiting for it. */
function listener(more: Partial<BrowserAudience> = {}) {
  const cues: TimedCue[] = [];
  let time = 0;
  const audience: BrowserAudience = {
    ...nobody(),
    paced: true,
    now: () => time,
    pass: async (ms) => void (time += ms),
    cue: async (cue) => void cues.push({ ...cue, at: time }),
    ...more,
  };
  const of = <Kind extends TimedCue['kind']>(kind: Kind) =>
    cues.filter((cue): cue is Extract<TimedCue, { kind: Kind }> => cue.kind === kind);
  return { audience, cues, of };
}

test('the cursor arrives, in a frame too, before it clicks', async () => {
  const { audience, of } = listener();
  const { run, read } = await theatre.show(
    `<iframe style="position: absolute; left: 100px; top: 50px; border: 10px solid" srcdoc="<button onclick='top.saw(1)'
      style='position: absolute; left: 20px; top: 30px; width: 80px; height: 40px'>Go</button>"></iframe>`,
    { audience },
  );
  await run({ click: { text: 'Go', frame: 'iframe' } });
  const [[cursor], [click]] = [of('cursor'), of('click')];
  expect(of('aim')[0]?.box).toEqual({ x: 130, y: 90, width: 80, height: 40 });
  expect(cursor).toMatchObject({ to: { x: 170, y: 110 } });
  expect(click!.at - cursor!.at).toBeCloseTo(cursor!.duration + PACING.beforeAction);
  expect(await read('seen')).toEqual([1]);
});

test('setup and off-camera steps take no time and give no cues', async () => {
  const { audience, cues } = listener();
  theatre.site.routes['/setup'] = pageOf({ html: '<button>Go</button>' });
  const { stage, run } = await theatre.open({ audience });
  await run({ goto: '/setup' }, { subtitle: 'Unseen' }, { click: 'button' }, { wait: 5000 });
  await stage.start('/setup');
  await stage.perform(parseStep({ click: 'button' }), { offCamera: true });
  expect(cues.map((cue) => cue.kind)).toEqual(['address']);
  expect(audience.now()).toBe(PACING.opening);
});

test('a subtitle stays until it has been read or spoken, while actions go on', async () => {
  const [first, second] = [
    'A sentence that takes a viewer quite a while to get to the end of.',
    'Spoken.',
  ];
  const { audience, of } = listener({ speak: async (text) => (text === second ? 9000 : 0) });
  const { stage, run } = await theatre.show('<button>Go</button>', { audience });
  await run({ subtitle: first }, { click: 'button' }, { subtitle: second });
  await stage.finish();
  const [one, two] = of('subtitle');
  expect(of('click')[0]!.at).toBeLessThan(two!.at);
  expect(two!.at - one!.at).toBeCloseTo(readingTime(first));
  expect(audience.now() - two!.at).toBeGreaterThan(9000 + PACING.closing);
});

test('a scroll eases through many positions', async () => {
  const positions: number[] = [];
  const { audience } = listener();
  const { pass } = audience;
  const { run, read } = await theatre.show('<div style="height: 3000px"></div><p>Far</p>', {
    audience,
  });
  audience.pass = async (ms) => (positions.push(await read('scrollY')), pass(ms));
  await run({ highlight: 'p' });
  expect(new Set(positions).size).toBeGreaterThan(30);
  expect(positions).toEqual(positions.toSorted((a, b) => a - b));
});

test('a long scroll takes up to twice as long as a short one', async () => {
  const { audience } = listener();
  const { run } = await theatre.show('<div style="height: 9000px"></div>', { audience });
  const timeOf = async (by: number) => {
    const since = audience.now();
    await run({ scroll: { by } });
    return audience.now() - since;
  };
  const short = await timeOf(300);
  expect(((await timeOf(5000)) - short) / PACING.scroll).toBeCloseTo(1, 1);
});

test('a click on a wide cell lands on its words, and keeps off a link there', async () => {
  const { audience, of } = listener();
  const { run, read } = await theatre.show(
    `<table style="width: 1000px" onclick="saw(event.target.localName)">
      <tr><td>Lamp</td></tr><tr><td><a href="#desk">Desk</a></td></tr></table>`,
    { audience },
  );
  await run({ click: { role: 'cell', name: 'Lamp' } }, { click: { role: 'cell', name: 'Desk' } });
  expect(of('cursor').map(({ to }) => to.x < 50)).toEqual([true, false]);
  expect(await read('seen')).toEqual(['td', 'td']);
});

test('what is expected is kept clear of the subtitle', async () => {
  const { audience, of } = listener();
  const { run } = await theatre.show(
    '<p style="position: fixed; inset: 500px 0 0; margin: 0">Saved</p>',
    { audience },
  );
  await run({ expect: { text: 'Saved' } });
  expect(of('aim')).toMatchObject([{ box: { y: 500, height: 100 } }]);
});

test('a native select and a dialog are cued for the overlay to draw', async () => {
  const { audience, of } = listener();
  const { run } = await theatre.show(
    `<select onchange="prompt('Why?')"><option>Draft<option>Live</select>`,
    { audience },
  );
  await run({ select: { target: 'select', option: 'Live' } }, { dialog: { text: 'Ready' } });
  expect(of('menu')).toMatchObject([{ options: ['Draft', 'Live'], current: 0, chosen: 1 }]);
  expect(of('dialog')).toMatchObject([
    { dialog: { type: 'prompt', message: 'Why?' } },
    { dialog: null },
  ]);
  expect(of('answer')).toMatchObject([{ accept: true, text: 'Ready' }]);
});

test('typing takes its time per key, and a secret is masked before its first', async () => {
  const secrets = new Secrets();
  secrets.add('s3cret');
  const { audience, of } = listener();
  const { run, read } = await theatre.show(
    `<input oninput="saw(getComputedStyle(this).webkitTextSecurity)">`,
    { audience, secrets },
  );
  await run({ type: { target: 'input', text: 's3cret', per_char_ms: 50 } });
  const [start, end] = of('typing');
  expect(end!.at - start!.at).toBeCloseTo(300);
  expect(await read('seen')).toEqual(Array(6).fill('disc'));
});

test('a paced drag moves before any time passes, so it is no long press', async () => {
  const { audience, of } = listener();
  const { run, read } = await theatre.show(
    `<p id="card" style="user-select: none">Card</p><p id="zone" style="margin-top: 300px">Zone</p>
     <script>onpointerdown = onpointerup = ({ type, target }) => saw(type + ' ' + target.id); onpointermove = ({ buttons }) => buttons && saw('move')</script>`,
    { audience },
  );
  await run({ drag: { from: '#card', to: '#zone' } });
  const seen = await read<string[]>('seen');
  expect(of('cursor')[1]).toMatchObject({ straight: true, at: of('grip')[0]!.at });
  expect([seen[0], seen.at(-1)]).toEqual(['pointerdown card', 'pointerup zone']);
  expect(seen.length).toBeGreaterThan(30);
});
