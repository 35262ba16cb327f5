import path from 'node:path';
import type { Browser } from 'playwright';
import { afterAll, beforeAll } from 'vitest';
import type { z } from 'zod';
import { launchBrowser } from '../../src/browser/launch.js';
import { openStage, type Stage } from '../../src/browser/stage.js';
import type { Viewport } from '../../src/demo/demo.js';
import { estimateDuration } from '../../src/demo/traits.js';
import { parseStep } from '../../src/demo/parse-step.js';
import type { Target } from '../../src/demo/target.js';
import type { ThemeInput } from '../../src/overlay/theme.js';
import { Secrets } from '../../src/support/secrets.js';
import { videoSchema, voiceSchema } from '../../src/video/options.js';
import {
  startRecording,
  type RecordingOptions,
  type RecordingResult,
} from '../../src/video/recording.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { serveSite, type Site } from '../support/site.js';

/** Small, and one video pixel to a CSS pixel, unless a test says otherwise. */
export const SCREEN = { x: 0, y: 0, width: 640, height: 360 };

export interface Script extends Partial<
  Pick<RecordingOptions, 'output' | 'title' | 'signal' | 'onProgress' | 'cacheDir'>
> {
  pages: Site['routes'];
  setup?: object[];
  /** In the syntax of a demo file. A function is called between two steps. */
  steps: (object | ((stage: Stage, now: number) => unknown))[];
  viewport?: Viewport;
  now?: Date;
  secret?: string;
  dismiss?: Target[];
  theme?: ThemeInput;
  video?: z.input<typeof videoSchema>;
  voice?: z.input<typeof voiceSchema>;
}

/** Starts one browser for a test file, and answers with a function that records a demo in it. */
export function useFilming(): (script: Script) => Promise<RecordingResult> {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser(undefined, { headless: true })));
  afterAll(async () => {
    await browser?.close();
    removeProjects();
  });

  return async (script) => {
    const { viewport = { width: SCREEN.width, height: SCREEN.height }, signal, now } = script;
    const projectDir = makeProject();
    const steps = script.steps.map((step) => (typeof step === 'function' ? step : parseStep(step)));
    const written = steps.filter((step) => typeof step !== 'function');
    const secrets = new Secrets();
    if (script.secret) secrets.add(script.secret);
    const recording = await startRecording({
      output: path.join(projectDir, 'demo.mp4'),
      cacheDir: projectDir,
      ...script,
      viewport,
      secrets,
      theme: script.theme ?? {},
      video: videoSchema.parse({ scale: 1, ...script.video }),
      voice: script.voice && voiceSchema.parse(script.voice),
      narration: written.flatMap((step) => (step.kind === 'subtitle' ? (step.text ?? []) : [])),
      estimateMs: estimateDuration(written),
    });
    const site = await serveSite(script.pages);
    const { audience } = recording;
    const place = { baseUrl: site.url, allowedOrigins: [], projectDir, timezone: 'UTC' };
    const stage = await openStage(browser, {
      ...place,
      dismiss: script.dismiss,
      viewport,
      now,
      secrets,
      audience,
      signal,
    });
    try {
      for (const step of script.setup ?? []) await stage.perform(parseStep(step));
      await stage.start(site.url);
      for (const step of steps) {
        if (typeof step === 'function') await step(stage, audience.now());
        else {
          await stage.perform(step);
          await audience.afterStep?.(step, written.indexOf(step));
        }
      }
      await stage.finish();
      return await recording.finish();
    } finally {
      await recording.abort();
      await stage.close();
      await site.close();
    }
  };
}
