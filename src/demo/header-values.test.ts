import { expect, test } from 'vitest';
import { interpolate } from './interpolate.js';
import { Secrets } from '../support/secrets.js';
import { differOnPage, withKeys } from './header-values.js';
import { parseDemo } from './parse.js';
import { printDemo } from './print.js';
import { rewriteDemo } from './rewrite.js';
import { themeSchema, videoKeys } from './style.js';

const read = (text: string) => parseDemo({ file: 'd.yaml', text }).demo;

test('every key of the visitor is read, and written back', () => {
  const demo = read(`description: "Sign-up: all of it"
device: iPhone 15
color_scheme: dark
locale: de-DE
timezone: Europe/Berlin
geolocation: [52.52, -13.40]
permissions: [notifications]
dismiss: [{ role: button, name: Accept }]
steps: []`);
  expect(demo).toMatchObject({ colorScheme: 'dark', geolocation: [52.52, -13.4] });
  expect(read(printDemo(demo))).toEqual(demo);
});

test("the size is the device's, unless the demo gives one", () => {
  const phone = read('device: iPhone 15\nsteps: []');
  expect(phone.viewport).toEqual({ width: 393, height: 659 });
  expect(printDemo(phone)).not.toContain('viewport');
  expect(withKeys(phone, { device: null }).viewport).toEqual({ width: 1280, height: 720 });
  const wide = withKeys(phone, { viewport: '1280x720' });
  expect(read(printDemo(wide)).viewport).toEqual({ width: 1280, height: 720 });
});

test('objects merge by key, keep their comments, and go with their last key', () => {
  const text = 'video:\n  look: film # for the launch\n  fps: 30\nsteps: []\n';
  const before = read(text);
  const after = withKeys(before, { video: { fps: null, sounds: true } });
  expect(rewriteDemo({ file: 'd.yaml', text }, after)).toBe(
    'video:\n  look: film # for the launch\n  sounds: true\nsteps: []\n',
  );
  expect(withKeys(before, { video: { look: null, fps: null } }).video).toBeUndefined();
  expect(differOnPage(before, withKeys(before, { title: 'New' }))).toBe(false);
  expect(differOnPage(before, withKeys(before, { locale: 'fr' }))).toBe(true);
});

test("a request's JSON keeps its types through the file", () => {
  const demo = read(
    'steps:\n  - request: {url: /, json: {a: null, b: [19.90, "1", 007, true, {}], "c: d": "null"}}',
  );
  const json = { a: null, b: [19.9, '1', '007', true, {}], 'c: d': 'null' };
  expect(demo.steps).toEqual([{ kind: 'request', url: '/', json }]);
  expect(read(printDemo(demo))).toEqual(demo);
});

test('${reply...} is only text in a demo without a request', () => {
  const values = { cast: {}, env: {}, secrets: new Secrets() };
  expect(interpolate('${reply.a.b}', values)).toBe('${reply.a.b}');
  expect(() => interpolate('${reply.a.b}', { ...values, replies: {} })).toThrow('earlier request');
});

test('every video and theme key can be set, with no replay', () => {
  const video = {
    look: 'plain',
    aspect: '1:1',
    fps: 30,
    appFps: 30,
    capture: 'live',
    scale: 2,
    subtitles: false,
    autoZoom: true,
    frame: { host: 'app.example.com' },
    sounds: true,
    music: 'demos/tune.mp3',
    gifWidth: 600,
  };
  const theme = {
    brand: '#0f766e',
    logo: 'demos/logo.svg',
    font: 'Inter',
    subtitle: { position: 'top' },
    highlight: { spotlight: true },
    cursor: { size: 30 },
    chapter: { color: 'white' },
    keys: false,
  };
  expect(Object.keys(video).sort()).toEqual(Object.keys(videoKeys.shape).sort());
  expect(Object.keys(theme).sort()).toEqual(Object.keys(themeSchema.shape).sort());
  const draft = read('video: { look: film }\nsteps: []');
  const changed = withKeys(draft, { video, theme });
  expect(changed).toMatchObject({ video, theme });
  expect(differOnPage(draft, changed)).toBe(false);
});
