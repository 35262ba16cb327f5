import { chmodSync, readFileSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { loadImage } from '@napi-rs/canvas';
import { chromium } from 'playwright';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { findBrowser } from '../../src/browser/find.js';
import { findFfmpeg, packagedFfmpeg } from '../../src/video/ffmpeg.js';
import { makeProject, runCli, startCli } from '../support/cli.js';
import { descendantsOf, survivorsOf } from '../support/processes.js';
import { serveSite } from '../support/site.js';
import { useFilming, type Script } from './film.js';
import { coloursAt, isNear, lumaPsnr, probe, type Rgb } from './frames.js';

const film = useFilming();
const BRAND: Rgb = [79, 70, 229];
const TEXT = 'Pack my box with five dozen liquor jugs. '.repeat(300);
const pages = {
  '/': `<body style="margin: 0; font: 14px sans-serif"><div style="height: 40px; background: rgb(${BRAND})"></div>${TEXT}`,
};
const TAGS = {
  color_range: 'tv',
  color_space: 'bt709',
  color_primaries: 'bt709',
  color_transfer: 'iec61966-2-1',
};
const outputIn = (name: string, files = {}): string => path.join(makeProject(files), name);

afterEach(() => vi.unstubAllEnvs());

describe.each([
  ['the system', findFfmpeg().path],
  ['the package', packagedFfmpeg()],
])("with %s's ffmpeg", (_, binary) => {
  async function record(script: Partial<Script>) {
    vi.stubEnv('SHOWRUNNER_FFMPEG', binary ?? 'none is packaged');
    let png = Buffer.alloc(0);
    const shoot = async ({ page }) => (png = await page.screenshot());
    const result = await film({
      pages,
      theme: { cursor: { style: 'none' } },
      ...script,
      steps: [shoot, ...(script.steps ?? [])],
    });
    return { ...result, png, info: probe(result.video) };
  }

  it('writes sharp 1080p60 H.264 that starts at once, in the colours of the app', async () => {
    const { video, png, info, poster } = await record({
      viewport: { width: 1280, height: 720 },
      video: { scale: 1.5 },
    });
    expect(info.video).toMatchObject({
      codec_name: 'h264',
      pix_fmt: 'yuv420p',
      width: 1920,
      height: 1080,
      avg_frame_rate: '60/1',
      ...TAGS,
    });
    expect(lumaPsnr(video, 1, png)).toBeGreaterThan(40);
    expect(isNear(coloursAt(video, 900, 20)[0]!, BRAND, 2)).toBe(true);
    const bytes = readFileSync(video);
    expect(bytes.indexOf('moov')).toBeLessThan(bytes.indexOf('mdat'));
    expect(await loadImage(poster)).toMatchObject({ width: 1920, height: 1080 });
  });

  it.each(['mp4', 'webm'])('writes chapters, a title and captions with %s', async (format) => {
    const output = outputIn(`a: "b" é.${format}`);
    const { video, png, info, captions, durationMs, contactSheet } = await record({
      output,
      title: 'Tour; #1 = \\',
      video: { fps: 20 },
      steps: [{ subtitle: 'One <b> & two' }, { chapter: 'Next; a=b' }],
    });
    expect(info.video).toMatchObject({ codec_name: format === 'mp4' ? 'h264' : 'vp9', ...TAGS });
    expect(info.times.map((time) => Math.round(time * 1000))).toEqual(
      Array.from({ length: durationMs / 50 }, (_, index) => index * 50),
    );
    expect(lumaPsnr(video, 0.2, png)).toBeGreaterThan(40);
    expect(info.chapters.map(({ tags }) => String(tags.title).trim())).toEqual([
      'Tour; #1 = \\',
      'Next; a=b',
    ]);
    // Two frames side by side: the subtitle and the card.
    expect((await loadImage(contactSheet)).width).toBe(1042);
    const card = coloursAt(video, 5, 5).findIndex((colour) => !isNear(colour, BRAND));
    expect(Math.abs(card / 20 - Number(info.chapters[1]!.start_time))).toBeLessThan(0.2);
    expect(readFileSync(captions.vtt, 'utf8')).toMatch(
      /^WEBVTT\n\n00:00:00.500 --> 00:00:0\d.\d{3}\nOne &lt;b&gt; &amp; two\n$/,
    );
    expect(
      readdirSync(path.dirname(output))
        .map((name) => name.slice(9))
        .sort(),
    ).toEqual([format, 'poster.jpg', 'sheet.jpg', 'srt', 'vtt'].sort());
  });

  it('writes a small GIF that lasts as long as the demo', async () => {
    const { video, info, durationMs } = await record({
      output: outputIn('demo.gif'),
      video: { gifWidth: 400 },
      steps: [{ subtitle: 'Small enough for a README' }],
    });
    expect(info.video).toMatchObject({ codec_name: 'gif', width: 400, height: 225 });
    expect(Math.abs(Number(info.format.duration) * 1000 - durationMs)).toBeLessThan(150);
    expect(isNear(coloursAt(video, 200, 10)[0]!, BRAND, 6)).toBe(true);
    expect(statSync(video).size).toBeLessThan(150_000);
  });
});

it.each([
  ['a phone', { width: 375, height: 667 }, 1.5, [562, 1000]],
  ['4K', { width: 1280, height: 720 }, 3, [3840, 2160]],
])('fills the frame for %s', async (_, viewport, scale, [width, height]) => {
  const { video } = await film({
    viewport,
    video: { scale, fps: 2 },
    pages: {
      '/': '<p style="position: fixed; margin: 0; right: 0; bottom: 0; width: 9px; height: 9px; background: red">',
    },
    steps: [],
  });
  expect(probe(video).video).toMatchObject({ width, height });
  expect(isNear(coloursAt(video, width! - 2, height! - 2)[0]!, [255, 0, 0])).toBe(true);
});

it('records its shard of the demos through a remote Playwright server', async () => {
  const { executable } = findBrowser(undefined, { headless: true });
  const server = await chromium.launchServer({ executablePath: executable, host: '127.0.0.1' });
  const site = await serveSite(pages);
  try {
    const demo = `start_at: ${site.url}\nviewport: 320x240\nsteps:\n  - wait: 100\n`;
    const cwd = makeProject({ 'demos/a.yaml': demo, 'demos/b.yaml': demo, 'demos/c.yaml': demo });
    const env = { SHOWRUNNER_BROWSER: server.wsEndpoint() };
    const { stdout, code } = await runCli(['record', '--shard', '1/2', '--fps', '5'], { cwd, env });
    const videos = stdout.trim().split('\n');
    expect([code, videos.length]).toEqual([0, 2]);
    for (const video of videos) expect(isNear(coloursAt(video, 9, 9)[0]!, BRAND)).toBe(true);
  } finally {
    await Promise.all([server.close(), site.close()]);
  }
});

describe('a recording that does not finish', () => {
  const EARLIER = { 'demo.mp4': 'earlier video', 'demo.vtt': 'earlier captions' };
  const ffmpegs = () =>
    descendantsOf(process.pid).filter(({ command }) => /ffmpeg.* ivf /.test(command));

  async function expectFailure(script: Partial<Script>, error: object): Promise<void> {
    const output = outputIn('demo.mp4', EARLIER);
    await expect(film({ pages, steps: [], output, ...script })).rejects.toMatchObject(error);
    const folder = path.dirname(output);
    const left = readdirSync(folder).map((name) => [
      name,
      readFileSync(path.join(folder, name), 'utf8'),
    ]);
    expect(Object.fromEntries(left)).toEqual(EARLIER);
    expect(ffmpegs()).toEqual([]);
  }

  it('leaves the earlier files when a step fails', () =>
    expectFailure(
      { steps: [{ click: { target: '#none', timeout: 200 } }] },
      { code: 'TARGET_MISSING' },
    ));

  it.each(['stepped', 'live'] as const)('leaves them when a %s capture is cancelled', (capture) => {
    const cancel = new AbortController();
    const steps = [() => setTimeout(() => cancel.abort(), 100), { wait: 600_000 }];
    return expectFailure(
      { steps, video: { capture }, signal: cancel.signal },
      { code: 'CANCELLED' },
    );
  });

  it('says so when ffmpeg dies', () =>
    expectFailure(
      { steps: [() => process.kill(ffmpegs()[0]!.pid, 'SIGKILL'), { wait: 600_000 }] },
      { code: 'RECORDING_FAILED', message: expect.stringMatching(/ffmpeg .* killed by SIGKILL/) },
    ));

  it.each([findFfmpeg().path, packagedFfmpeg()])(
    'says so when the disk is full, with %s',
    (binary) => {
      // ffmpeg runs in the work folder, so this puts its first file on a device that is always full.
      const script = `#!/bin/sh\nln -sf /dev/full changes.mkv\nexec "${binary}" "$@"\n`;
      const wrapper = outputIn('ffmpeg', { ffmpeg: script });
      chmodSync(wrapper, 0o755);
      vi.stubEnv('SHOWRUNNER_FFMPEG', wrapper);
      return expectFailure(
        {},
        { code: 'WRITE_FAILED', message: expect.stringContaining('The disk is full') },
      );
    },
  );

  it('refuses a wrong format, size or length before it starts', async () => {
    await expectFailure({ output: 'demo.avi' }, { code: 'USAGE' });
    await expectFailure(
      { viewport: { width: 4096, height: 4096 }, video: { scale: 2 } },
      { code: 'LIMIT_EXCEEDED' },
    );
    await expectFailure({ steps: Array(13).fill({ wait: 600_000 }) }, { code: 'LIMIT_EXCEEDED' });
  });

  it('leaves no process when it is killed, and the next recording clears up', async () => {
    const site = await serveSite(pages);
    const folder = makeProject({
      ...EARLIER,
      'long.yaml': `start_at: ${site.url}\nviewport: 320x240\nsteps:\n  - wait: 600000\n`,
    });
    const { child, done } = startCli(['record', 'long.yaml', '-o', 'demo.mp4'], { cwd: folder });
    const running = () => descendantsOf(child.pid!);
    await expect
      .poll(() => running().some(({ command }) => command.includes('--type=renderer')), {
        timeout: 60_000,
      })
      .toBe(true);
    const started = running();
    child.kill('SIGKILL');
    await done;
    await expect.poll(() => survivorsOf(started), { timeout: 20_000 }).toEqual([]);
    await site.close();
    expect(readFileSync(path.join(folder, 'demo.mp4'), 'utf8')).toBe(EARLIER['demo.mp4']);
    const leftovers = () => readdirSync(folder).filter((name) => name.startsWith('.recording'));
    expect(leftovers()).toHaveLength(1);
    await film({ pages, steps: [], output: path.join(folder, 'demo.mp4'), video: { fps: 2 } });
    expect(leftovers()).toEqual([]);
  });
});
