import type { Browser } from 'playwright';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { launchBrowser } from '../../src/browser/launch.js';
import { nobody } from '../../src/browser/nobody.js';
import {
  openStage,
  type Performed,
  type Stage,
  type StageOptions,
} from '../../src/browser/stage.js';
import { parseStep } from '../../src/demo/parse-step.js';
import { Secrets } from '../../src/support/secrets.js';
import { serveSite, type Site } from '../support/site.js';
import { pageOf } from '../steps/cases.js';

export interface Show {
  stage: Stage;
  /** Performs steps in file syntax, and answers for the last. */
  run(...steps: unknown[]): Promise<Performed>;
  /** The error of a step that must fail. */
  fail(step: unknown): Promise<Error & { code: string; field?: string }>;
  read<T = unknown>(expression: string): Promise<T>;
}

/** One browser and one site for a test file. A stage is opened for each `show`, and closed after the test. */
export function useTheatre() {
  const stages: Stage[] = [];
  const theatre = {
    browser: undefined as unknown as Browser,
    site: undefined as unknown as Site,

    async open(options: Partial<StageOptions> = {}): Promise<Show> {
      const stage = await openStage(theatre.browser, {
        baseUrl: theatre.site.url,
        viewport: { width: 800, height: 600 },
        projectDir: process.cwd(),
        secrets: new Secrets(),
        audience: nobody(),
        ...options,
      });
      stages.push(stage);
      const run: Show['run'] = async (...steps) => {
        let last!: Performed;
        for (const step of steps) last = await stage.perform(parseStep(step));
        return last;
      };
      const fail: Show['fail'] = (step) =>
        run(step).then(
          () => Promise.reject(new Error(`${JSON.stringify(step)} should have failed`)),
          (error) => error,
        );
      return { stage, run, fail, read: (expression) => stage.page.evaluate(expression) };
    },

    /** Shows a page. Without options it reuses the last plain stage, since a new one costs a process. */
    async show(html: string, options?: Partial<StageOptions>): Promise<Show> {
      const path = `/page-${++pages}`;
      theatre.site.routes[path] = pageOf({ html });
      const reusable =
        plain &&
        !plain.stage.closed &&
        !plain.stage.dialogOpen &&
        plain.stage.page.context().pages().length === 1;
      if (!options && !reusable) {
        await plain?.stage.close();
        plain = await theatre.open();
        stages.pop();
      }
      const show = options ? await theatre.open(options) : plain!;
      await show.stage.page.mouse.move(799, 599);
      await show.stage.start(path);
      return show;
    },
  };
  let plain: Show | undefined;
  let pages = 0;

  beforeAll(async () => {
    [theatre.browser, theatre.site] = await Promise.all([
      launchBrowser(undefined, { headless: true }),
      serveSite(),
    ]);
  });
  afterEach(() => Promise.all(stages.splice(0).map((stage) => stage.close())));
  afterAll(() => Promise.all([theatre.browser.close(), theatre.site.close()]));
  return theatre;
}
