import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readingTime } from '../demo/pacing.js';
import { measure, painted, pixelsOf, SUBTITLE_YELLOW } from '../../test/overlay/painting.js';
import { themeSchema } from '../demo/style.js';
import type { Box, TimedCue } from './cues.js';
import { shownAddress, windowFrame } from './frame.js';
import { boxOf, contains, grow, intersection, toScreen } from './geometry.js';
import { changedAreas, type Layer } from './layer.js';
import { capsOf } from './layers/keys.js';
import { pagesOf } from './layers/subtitle-pages.js';
import { createLook } from './look.js';
import { Scene, type SceneOptions } from './scene.js';
import { resolveTheme } from './theme.js';

const DESKTOP = { width: 1280, height: 720 };
const PHONE = { width: 390, height: 844 };
const BUTTON: Box = { x: 200, y: 200, width: 120, height: 40 };
const AT_THE_BOTTOM: Box = { x: 580, y: 650, width: 120, height: 40 };

function sceneOf(cues: TimedCue[], options: Partial<SceneOptions> = {}): Scene {
  const scene = new Scene({ theme: resolveTheme(), viewport: DESKTOP, measure, ...options });
  for (const cue of cues) scene.add(cue);
  return scene;
}

function layerAt(scene: Scene, time: number, name: string): Layer | undefined {
  return scene.at(time).layers.find((layer) => layer.name === name);
}

const EVERYTHING: TimedCue[] = [
  { at: 0, kind: 'subtitle', text: 'Émile writes a post 🎉, and then publishes it.' },
  { at: 100, kind: 'highlight', box: BUTTON },
  { at: 200, kind: 'cursor', to: { x: 260, y: 220 }, duration: 500 },
  { at: 750, kind: 'click', button: 'right' },
  { at: 800, kind: 'zoom', box: BUTTON },
  { at: 900, kind: 'keys', keys: 'Control+ArrowDown' },
  { at: 1000, kind: 'moved', mark: 'highlight', box: { ...BUTTON, y: 260 } },
  {
    at: 1200,
    kind: 'menu',
    box: BUTTON,
    options: [...'abcdefghijklmnop'],
    current: 0,
    chosen: 14,
    duration: 900,
  },
  { at: 2200, kind: 'zoom', box: null },
  {
    at: 2300,
    kind: 'dialog',
    dialog: { type: 'prompt', host: 'app', message: 'Name?', defaultValue: '' },
  },
  { at: 2500, kind: 'answer', accept: true, text: 'Report '.repeat(12), duration: 1000 },
  { at: 3500, kind: 'dialog', dialog: null },
  { at: 3600, kind: 'chapter', title: 'Publishing', text: 'In a minute', duration: 1200 },
];

describe('a scene', () => {
  test('does not depend on how often it is asked', () => {
    const times = fc.array(fc.integer({ min: 0, max: 5000 }), { minLength: 1, maxLength: 30 });
    const summary = (scene: Scene, time: number) => {
      const { camera, layers } = scene.at(time);
      return { camera, keys: layers.map((layer) => layer.key) };
    };
    const property = fc.property(times, (asked) => {
      const often = sceneOf(EVERYTHING);
      const last = asked
        .sort((a, b) => a - b)
        .map((time) => summary(often, time))
        .at(-1);
      expect(last).toEqual(summary(sceneOf(EVERYTHING), asked.at(-1)!));
    });
    fc.assert(property, { seed: 7, numRuns: 12 });
  });

  test('paints inside its bounds, and the same pixels for the same key', () => {
    const viewport = { width: 640, height: 420 };
    const scene = sceneOf(EVERYTHING, { viewport });
    const seen = new Map<string, string>();
    for (let time = 0; time < 5000; time += 130) {
      for (const layer of scene.at(time).layers) {
        const { ink, digest } = painted(layer, viewport);
        if (ink)
          expect(contains(grow(layer.bounds, 1), ink), `${layer.name} at ${time}`).toBe(true);
        expect(digest, `${layer.name} at ${time}`).toBe(seen.get(layer.key) ?? digest);
        seen.set(layer.key, digest);
      }
    }
    expect(new Set([...seen.keys()].map((key) => key.split('|')[0])).size).toBe(11);
  });

  test('comes to rest, and then has nothing to repaint', () => {
    const scene = sceneOf(EVERYTHING);
    const [before, after] = [scene.at(6000).layers, scene.at(6016).layers];
    expect(before.map((layer) => layer.name)).toEqual(['ring']);
    expect(changedAreas(before, after)).toEqual([]);
  });

  test('repaints only around a moving cursor, which moves on every frame and along a curve', () => {
    const scene = sceneOf([{ at: 0, kind: 'cursor', to: { x: 1100, y: 432 }, duration: 600 }]);
    const frames = Array.from({ length: 37 }, (_, frame) => scene.at((frame * 1000) / 60).layers);
    for (let frame = 2; frame < frames.length; frame++) {
      const areas = changedAreas(frames[frame - 1]!, frames[frame]!);
      expect(areas).toHaveLength(1);
      expect(areas[0]!.width * areas[0]!.height).toBeLessThan(5000);
    }
    expect(frames[18]![0]!.bounds.y).toBeLessThan(frames[36]![0]!.bounds.y - 20);
  });
});

describe('a subtitle', () => {
  const say = (text: string | null, at = 0): TimedCue => ({ at, kind: 'subtitle', text });

  test('appears word by word in a box that keeps its size', () => {
    const scene = sceneOf([say('One two three four five six seven')]);
    const shots = [300, 520, 740, 2000].map((time) => layerAt(scene, time, 'subtitle')!);
    const ends = shots.map((shot) => painted(shot, DESKTOP, SUBTITLE_YELLOW).ink!.width);
    expect(new Set(shots.map((shot) => JSON.stringify(shot.bounds))).size).toBe(1);
    expect(ends).toEqual(ends.toSorted((a, b) => a - b));
    expect(new Set(ends).size).toBe(4);
  });

  test('starts from the right in a right-to-left language', () => {
    const shot = layerAt(
      sceneOf([say('שלום לכם וברוכים הבאים אל Showrunner Studio')]),
      230,
      'subtitle',
    )!;
    expect(painted(shot, DESKTOP, SUBTITLE_YELLOW).ink!.x).toBeGreaterThan(DESKTOP.width / 2);
  });

  test.each([DESKTOP, PHONE])('is paged to fit, and loses no text, at $width px', (viewport) => {
    const look = createLook(resolveTheme(), viewport, measure);
    const word = fc.constantFrom(
      'a',
      'publish,',
      'Done.',
      '\n',
      '👩‍👩‍👧',
      '記事を公開しましょう。',
      'مرحبا',
      'x'.repeat(90),
    );
    const property = fc.property(
      fc.array(word, { minLength: 1, maxLength: 40, size: 'max' }),
      (words) => {
        const text = words.join(' ');
        const pages = pagesOf(look, text);
        const shown = pages.flatMap((page) => page.lines.map((line) => line.text));
        expect(shown.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
        for (const page of pages) {
          expect(page.width).toBeLessThanOrEqual(viewport.width);
          expect(page.lines.length).toBeLessThanOrEqual(look.phone ? 3 : 2);
          expect(page.start).toBeLessThan(readingTime(text));
        }
      },
    );
    fc.assert(property, { seed: 7, numRuns: 12 });
  });

  test.each(['aim', 'highlight'] as const)('leaves the place of a target (%s)', (kind) => {
    const scene = sceneOf([
      say('Press the button at the bottom.'),
      { at: 1000, kind, box: AT_THE_BOTTOM },
      { at: 2000, kind, box: null },
      say('Done.', 3000),
    ]);
    const bounds = (time: number) => layerAt(scene, time, 'subtitle')!.bounds;
    expect(intersection(bounds(900), AT_THE_BOTTOM)).not.toBeNull();
    expect(bounds(1500).y).toBeLessThan(100);
    expect(bounds(2900).y).toBeLessThan(100);
    expect(bounds(3500).y).toBeGreaterThan(600);
  });

  test('stays put when a zoom brings a finished action under it', () => {
    const scene = sceneOf([
      say('Now look closer.'),
      { at: 500, kind: 'aim', box: { x: 600, y: 500, width: 80, height: 20 } },
      { at: 1000, kind: 'zoom', box: { x: 600, y: 340, width: 80, height: 40 } },
    ]);
    expect(layerAt(scene, 2000, 'subtitle')!.bounds.y).toBeGreaterThan(600);
  });

  test('can be cleared, themed and turned off', () => {
    expect(sceneOf([say('Hello'), say(null, 1000)]).at(1500).layers).toEqual([]);
    expect(sceneOf([say('Hello')], { subtitles: false }).at(500).layers).toEqual([]);
    const theme = resolveTheme({ subtitle: { position: 'top', color: '#00ff00' } });
    const shot = layerAt(sceneOf([say('Hello')], { theme }), 500, 'subtitle')!;
    expect(
      painted(shot, DESKTOP, ([red, green]) => red === 0 && green === 255).ink!.y,
    ).toBeLessThan(100);
  });
});

describe('the camera', () => {
  test('eases in and out, and never shows anything outside the page', () => {
    const corner = { x: 1200, y: 680, width: 80, height: 40 };
    const scene = sceneOf([
      { at: 0, kind: 'zoom', box: BUTTON, scale: 3 },
      { at: 900, kind: 'zoom', box: corner },
      { at: 1200, kind: 'zoom', box: null },
    ]);
    const cameras = Array.from({ length: 130 }, (_, frame) => scene.at(frame * 16).camera);
    for (const camera of cameras)
      expect(contains(toScreen(boxOf(DESKTOP), camera), boxOf(DESKTOP))).toBe(true);
    const step = (frame: number) => cameras[frame + 1]!.scale - cameras[frame]!.scale;
    expect(step(0)).toBeLessThan(step(25) / 20);
    expect(step(49)).toBeLessThan(step(25) / 20);
    expect(cameras[52]!.scale).toBeCloseTo(3);
    expect(cameras.at(-1)).toEqual({ x: 0, y: 0, scale: 1 });
  });

  test('widens for an action outside the view, and lets go of an element that is gone', () => {
    const beside = { x: 900, y: 300, width: 100, height: 40 };
    const scene = sceneOf([
      { at: 0, kind: 'zoom', box: BUTTON },
      { at: 1000, kind: 'aim', box: beside },
      { at: 2000, kind: 'moved', mark: 'zoom', box: null },
    ]);
    const { camera } = scene.at(1900);
    expect(camera.scale).toBeGreaterThan(1.2);
    for (const box of [BUTTON, beside])
      expect(contains(boxOf(DESKTOP), toScreen(box, camera))).toBe(true);
    expect(scene.at(2900).camera.scale).toBe(1);
  });

  test('zooms on typing only when asked to, and stays in between two fields', () => {
    const next = { ...BUTTON, y: 280 };
    const cues: TimedCue[] = [
      { at: 0, kind: 'typing', box: BUTTON },
      { at: 1000, kind: 'typing', box: null },
      { at: 1450, kind: 'aim', box: next },
      { at: 2200, kind: 'typing', box: next },
      { at: 3000, kind: 'typing', box: null },
    ];
    const scene = sceneOf(cues, { autoZoom: true });
    expect([900, 2100, 3500, 4600].map((time) => scene.at(time).camera.scale.toFixed(2))).toEqual([
      '1.50',
      '1.50',
      '1.50',
      '1.00',
    ]);
    expect(sceneOf(cues).at(900).camera.scale).toBe(1);
  });

  test('cuts instead of moving when motion is reduced', () => {
    const scene = sceneOf([{ at: 0, kind: 'zoom', box: BUTTON }], { reducedMotion: true });
    expect(scene.at(1).camera.scale).toBe(2);
  });
});

test('a spotlight dims everything but the highlighted element', () => {
  const theme = resolveTheme({ highlight: { spotlight: true } });
  const { layers } = sceneOf([{ at: 0, kind: 'highlight', box: BUTTON }], { theme }).at(1000);
  const pixel = pixelsOf(DESKTOP, (pen) => layers.forEach((layer) => layer.paint(pen)));
  expect(pixel(260, 220)[3]).toBe(0);
  expect(pixel(800, 500)[3]).toBeGreaterThan(100);
});

test('key caps say what is on the keyboard', () => {
  expect(['Control+KeyK', 'Meta+Shift+p', 'Control++', 'PageDown', '+'].map(capsOf)).toEqual([
    ['Ctrl', 'K'],
    ['Cmd', 'Shift', 'P'],
    ['Ctrl', '+'],
    ['Page Down'],
    ['+'],
  ]);
});

test('the window frame rounds the corners of the page and shows a plain address', () => {
  const frame = windowFrame(
    { background: '#0000ff' },
    { theme: resolveTheme(), viewport: DESKTOP, measure },
  );
  const { x, y, width, height } = frame.page;
  const pixel = pixelsOf(DESKTOP, (pen) => {
    frame.paintBackdrop(pen);
    pen.fillStyle = '#ff0000';
    pen.fillRect(x, y, width, height);
    for (const layer of frame.layers('http://localhost/')) layer.paint(pen);
  });
  expect(pixel(2, 2)).toEqual([0, 0, 255, 255]);
  expect(pixel(x, y + height - 1)[0]).toBe(0);
  expect(pixel(x + 12, y + height - 12)).toEqual([255, 0, 0, 255]);
  expect(shownAddress('http://ann:pw@localhost:3000/caf%C3%A9?q=1', 'app.test')).toBe(
    'app.test/café?q=1',
  );
  expect(shownAddress('about:blank')).toBe('');
});

test('a theme refuses an unknown key and a colour that is none', () => {
  expect(
    themeSchema.safeParse({ subtitle: { color: 'rgb(0 0 0 / 80%)', background: 'navy' } }).success,
  ).toBe(true);
  for (const subtitle of [{ colour: 'red' }, { color: 'ffdf52' }, { color: '#ffdf5' }]) {
    expect(themeSchema.safeParse({ subtitle }).success).toBe(false);
  }
});
