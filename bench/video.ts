/**
 * The picture beside Playwright's own video of the same actions, what encoding costs a film's
 * text, and memory over a long demo.
 * Usage: npm run bench -- video [quality] [films] [memory]
 */
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { launchBrowser } from '../src/browser/launch.js';
import { packageRoot } from '../src/support/paths.js';
import { EXAMPLE_DEMOS } from '../test/example/copy.js';
import { serveSite } from '../test/support/site.js';
import { changedFrames, framesOf, lumaPsnr, probe } from '../test/video/frames.js';
import { stillsOfFilm } from './support/film-quality.js';
import { median } from './support/median.js';
import { filmWithPeer, PEER_BROWSER, servePeer } from './support/playwright-video.js';
import { usageOf, type Usage } from './support/usage.js';

const TOOLS = ['Showrunner', 'Playwright'] as const;
const PROSE = 'Pack my box with five dozen liquor jugs. '.repeat(40);

await servePeer();
const wanted = process.argv.slice(2);

const scratch = mkdtempSync(path.join(tmpdir(), 'showrunner-bench-'));
const site = await serveSite({
  '/still': `<body style="font: 15px/1.5 sans-serif; margin: 40px 200px">${`<p>${PROSE}</p>`.repeat(3)}`,
  '/motion': `<p style="margin: 0; width: 20px; height: 20px; background: black; animation: cross 2s linear infinite alternate">
    <style>@keyframes cross { to { translate: 1200px } }</style>`,
  '/form': `<input style="font-size: 20px"><a href="/form">Again</a><div style="font: 15px/1.5 sans-serif">${`<p>${PROSE}</p>`.repeat(9)}</div>`,
});

async function film(
  tool: (typeof TOOLS)[number],
  dir: string,
  name: string,
): Promise<Usage & { file: string }> {
  const ours = tool === 'Showrunner';
  const file = path.join(scratch, `${name}.${ours ? 'mp4' : 'webm'}`);
  const binary = path.join(packageRoot, 'bin', 'showrunner.js');
  const usage = ours
    ? await usageOf([binary, 'record', name, '--project', dir, '-o', file])
    : await filmWithPeer(dir, name, file);
  return { ...usage, file };
}

function writeDemo(name: string, page: string, steps: object[]): void {
  mkdirSync(path.join(scratch, 'demos'), { recursive: true });
  const demo = JSON.stringify({ start_at: site.url + page, steps });
  writeFileSync(path.join(scratch, 'demos', `${name}.yaml`), demo);
}

const lengthOf = (file: string): number => Number(probe(file).format.duration);
const round = (value: number, digits = 1): number => Number(value.toFixed(digits));

async function quality(): Promise<object[]> {
  writeDemo('still', '/still', [{ wait: 3000 }]);
  writeDemo('motion', '/motion', [{ wait: 6000 }]);
  const rows = [];
  for (const tool of TOOLS) {
    const browser = await launchBrowser(tool === 'Playwright' ? PEER_BROWSER : undefined, {
      headless: true,
    });
    const page = await browser.newPage({
      viewport: { width: 1280, height: 720 },
      deviceScaleFactor: 1.5,
    });
    await page.goto(`${site.url}/still`);
    const screenshot = await page.screenshot();
    await browser.close();
    const [still, motion] = [
      await film(tool, scratch, 'still'),
      await film(tool, scratch, 'motion'),
    ];
    // From the first change to the last, as Playwright's video has a still head and tail.
    const changes = changedFrames(framesOf(motion.file, { x: 0, y: 26, width: 1920, height: 1 }));
    const { times } = probe(motion.file);
    const moving = (times[changes.at(-1) ?? 0] ?? 0) - (times[changes[0] ?? 0] ?? 0);
    rows.push({
      tool,
      'still text, dB luma PSNR': round(lumaPsnr(still.file, lengthOf(still.file) - 1, screenshot)),
      "app's distinct frames a second": round((changes.length - 1) / moving),
    });
  }
  return rows;
}

async function films(): Promise<object[]> {
  const rows = [];
  for (const demo of EXAMPLE_DEMOS) {
    const file = path.join(scratch, `${demo}.mp4`);
    const stills = await stillsOfFilm(demo, file);
    rows.push({
      demo,
      stills: stills.length,
      'least, dB luma PSNR': round(Math.min(...stills)),
      median: round(median(stills)),
      'MB for 45 s': round(((statSync(file).size / 1e6) * 45) / lengthOf(file)),
    });
  }
  return rows;
}

async function memory(): Promise<object[]> {
  const scene = [
    { subtitle: 'Typing, scrolling, zooming and a page load, again and again.' },
    { type: { target: 'input', text: 'The quick brown fox jumps over the lazy dog' } },
    { zoom: 'input' },
    { zoom: null },
    { scroll: { by: 400 } },
    { click: 'a' },
  ];
  const rows = [];
  let first: Usage | undefined;
  for (const times of [2, 23]) {
    writeDemo('long', '/form', Array.from({ length: times }, () => scene).flat());
    const usage = await film('Showrunner', scratch, 'long');
    first ??= usage;
    rows.push({
      'video, s': round(lengthOf(usage.file)),
      'all processes, MB': round(usage.peakMb, 0),
      ratio: round(usage.peakMb / first.peakMb, 2),
      'Node alone, MB': round(usage.ownPeakMb, 0),
      "Node's ratio": round(usage.ownPeakMb / first.ownPeakMb, 2),
    });
  }
  return rows;
}

try {
  for (const [name, part] of Object.entries({ quality, films, memory })) {
    if (wanted.length === 0 || wanted.includes(name)) console.table(await part());
  }
} finally {
  await site.close();
  rmSync(scratch, { recursive: true, force: true });
}
