import { expect, it } from 'vitest';
import { demoWith, differOnPage, withKeys } from './header-values.js';
import { themeSchema, videoKeys } from './style.js';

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
const draft = demoWith({ video: { look: 'film' } }, { setup: [], steps: [] });

it('sets every video and theme key, with no replay', () => {
  expect(Object.keys(video).sort()).toEqual(Object.keys(videoKeys.shape).sort());
  expect(Object.keys(theme).sort()).toEqual(Object.keys(themeSchema.shape).sort());
  const changed = withKeys(draft, { video, theme });
  expect(changed).toMatchObject({ video, theme });
  expect(differOnPage(draft, changed)).toBe(false);
});

it('keeps the look when another key is set, and drops it for null', () => {
  expect(withKeys(draft, { video: { sounds: true } }).video).toEqual({
    look: 'film',
    sounds: true,
  });
  expect(withKeys(draft, { video: { look: null } }).video).toBeUndefined();
});
