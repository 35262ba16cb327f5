import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { nobody } from '../../src/browser/nobody.js';
import { parseDemo } from '../../src/demo/parse.js';
import { inline } from '../../src/demo/yaml/write.js';
import { heal, verify, type Replay } from '../../src/director/heal.js';
import { Run } from '../../src/director/run.js';
import type { Runtime } from '../../src/director/runtime.js';
import type { Hooks } from '../../src/heal/hooks.js';
import { lockFileOf } from '../../src/heal/lock-file.js';
import { readDemo } from '../../src/project/demos.js';
import { ShowrunnerError } from '../../src/support/errors.js';
import type { Site } from '../support/site.js';

type Edit = [string | RegExp, string];

/** A step, the page on which it passed, and that page after a change. */
export interface Case {
  name: string;
  before: string;
  after: string;
  step: Record<string, unknown>;
  /** The `data-who` of the element that the step acted on. Only the referee reads that attribute. */
  who: string;
  /** The element is no longer there, and something like it is. */
  isGone: boolean;
}

export function change(
  name: string,
  before: string,
  step: Case['step'],
  who: string,
  ...edits: Edit[]
): Case {
  const after = edits.reduce((page, [old, now]) => {
    const edited = page.replaceAll(old, typeof old === 'string' ? () => now : (now as never));
    if (edited === page) throw new Error(`${name}: the page has no ${String(old)}`);
    return edited;
  }, before);
  return { name, before, after, step, who, isGone: false };
}

export function gone(...values: Parameters<typeof change>): Case {
  return { ...change(...values), isGone: true };
}

/** Exchanges two parts of a page, the earlier one given first. */
export function swap(a: string, b: string): Edit {
  const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return [new RegExp(`(${literal(a)})(.*)(${literal(b)})`, 'gs'), '$3$2$1'];
}

/** Tells the site who got an action, before the step that did it can end. */
export function referee(events = ['click', 'change']): string {
  return `<script>for (const type of ${JSON.stringify(events)}) addEventListener(type, (event) => {
    if (event.target.closest('a, button')) event.preventDefault();
    const who = event.target.closest('[data-who]')?.dataset.who;
    if (!who) return;
    const request = new XMLHttpRequest();
    request.open('GET', '/acted?' + new URLSearchParams({ who, page: location.pathname }), false);
    request.send();
  }, true)</script>`;
}

/** The elements that got an action on each page, in order. */
export function watchActions(site: Site): Map<string, string[]> {
  const acted = new Map<string, string[]>();
  site.routes['/acted'] = (request, response) => {
    const { who = '', page = '' } = Object.fromEntries(
      new URL(request.url ?? '', site.url).searchParams,
    );
    acted.set(page, [...(acted.get(page) ?? []), who]);
    response.end();
  };
  return acted;
}

export interface Trial extends Case {
  /** `wrong`: another element got the action, or the file changed without a right repair. */
  outcome: 'mended' | 'refused' | 'wrong' | 'unbroken';
  /** The repair as a diff, or why there is none. */
  said?: string;
}

/** The step with a short timeout, since these pages are whole as soon as they load. */
function impatient(step: Case['step']): string {
  const [[kind, value]] = Object.entries(step) as [[string, string | object]];
  const fields = typeof value === 'object' && 'target' in value ? value : { target: value };
  return inline({ [kind]: { ...fields, timeout: 1 } });
}

/** Replays one-step demos on one page, since a browser context for each costs more than all the rest. */
async function sharedPage(runtime: Runtime): Promise<{ replay: Replay; close(): Promise<void> }> {
  let hooks: Hooks;
  const { demo } = parseDemo({ file: 'page.yaml', text: 'version: 1\nstart_at: /\nsteps: []' });
  const run = await Run.open(runtime, demo, {
    audience: nobody(),
    headless: true,
    cast: {},
    onResolved: (...what) => hooks.onResolved(...what),
    onObserved: (...what) => hooks.onObserved(...what),
  });
  return {
    async replay({ demo: { startAt, steps } }, given) {
      hooks = given;
      await run.stage.page.mouse.move(0, 0);
      await run.stage.page.goto(run.baseUrl + startAt);
      const context = { at: { section: 'steps', index: 0 }, run } as const;
      await hooks.aroundStep(steps[0]!, async (step) => void (await run.perform(step)), context);
    },
    close: () => run.stage.close(),
  };
}

/** Approves each case on its old page, then heals it on the new. No `expect` or lost effect saves a wrong repair. */
export async function runTrials(
  runtime: Runtime,
  site: Site,
  cases: Case[],
  { lock = true } = {},
): Promise<Trial[]> {
  const acted = watchActions(site);
  const trials: Trial[] = [];
  /** Many cases start from one page and step, which is then approved only once. */
  const locks = new Map<string, Promise<string>>();
  const runOne = async (one: Case, index: number, replay: Replay): Promise<Trial> => {
    const name = `case${index}`;
    const [route, file] = [`/${name}`, path.join(runtime.project.demosDir, `${name}.yaml`)];
    const text = `version: 1\nstart_at: ${route}\nsteps:\n  - ${impatient(one.step)}\n`;
    writeFileSync(file, text);
    const checking = {
      runtime,
      replay,
      file: await readDemo(runtime.project, { name, file }),
      warn() {},
    };
    const show = (page: string): void => {
      site.routes[route] = page + referee('hover' in one.step ? ['mousemove'] : undefined);
      acted.delete(route);
    };
    const who = (): string => [...new Set(acted.get(route))].join();
    const lockFile = lockFileOf({ name, file });
    const approve = async (): Promise<string> => {
      show(one.before);
      await verify({ ...checking, update: true });
      if (who() !== one.who) throw new Error(`${one.name}: it acts on ${who()}`);
      return readFileSync(lockFile, 'utf8');
    };
    rmSync(lockFile, { force: true });
    if (lock) {
      const key = JSON.stringify([one.before, one.step, one.who]);
      if (!locks.has(key)) locks.set(key, approve());
      writeFileSync(lockFile, await locks.get(key)!);
    }
    show(one.after);
    const said = await heal(checking).then(
      ({ diff }) => diff,
      (error: unknown) =>
        error instanceof ShowrunnerError ? error.message : Promise.reject(error),
    );
    if (said === undefined) return { ...one, outcome: 'unbroken' };
    const isRewritten = readFileSync(file, 'utf8') !== text;
    const isRight = !one.isGone && who() === one.who;
    if (isRewritten && isRight) return { ...one, said, outcome: 'mended' };
    return { ...one, said, outcome: isRewritten || (who() && !isRight) ? 'wrong' : 'refused' };
  };
  const queue = [...cases.entries()];
  // Much of a check is waiting, so two run side by side.
  const work = async (): Promise<void> => {
    const { replay, close } = await sharedPage(runtime);
    try {
      for (let next; (next = queue.shift());)
        trials[next[0]] = await runOne(next[1], next[0], replay);
    } finally {
      await close();
    }
  };
  await Promise.all([work(), work()]);
  return trials;
}
