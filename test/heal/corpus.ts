import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inline } from '../../src/demo/yaml/write.js';
import type { Lease } from '../../src/director/lease.js';
import { check, type CheckOptions, type CheckResult } from '../../src/director/check.js';
import { lockFileOf } from '../../src/heal/lock-file.js';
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
  result: CheckResult;
}

/** The step with a short timeout, since these pages are whole as soon as they load. */
function impatient(step: Case['step']): string {
  const [[kind, value]] = Object.entries(step) as [[string, string | object]];
  const fields = typeof value === 'object' && 'target' in value ? value : { target: value };
  return inline({ [kind]: { ...fields, timeout: 1 } });
}

/** Approves each case on its old page, then heals it on the new. The demos have no `expect` to save them. */
export async function runTrials(
  lease: Lease,
  site: Site,
  cases: Case[],
  { lock = true } = {},
): Promise<Trial[]> {
  const acted = watchActions(site);
  const trials: Trial[] = [];
  /** Many cases start from one page and step, which is then approved only once. */
  const locks = new Map<string, Promise<string>>();
  const runOne = async (one: Case, index: number): Promise<Trial> => {
    const name = `case${index}`;
    const [route, file] = [`/${name}`, path.join(lease.runtime.project.demosDir, `${name}.yaml`)];
    const text = `version: 1\nstart_at: ${route}\nsteps:\n  - ${impatient(one.step)}\n`;
    const visit = async (page: string, how: CheckOptions): Promise<[CheckResult, string[]]> => {
      site.routes[route] = page + referee('hover' in one.step ? ['mousemove'] : undefined);
      acted.delete(route);
      const result = await check(lease, { name, file }, { ...how, trace: false });
      return [result, [...new Set(acted.get(route))]];
    };
    const lockFile = lockFileOf({ name, file });
    const approve = async (): Promise<string> => {
      const [{ error }, who] = await visit(one.before, { update: true });
      if (error || who.join() !== one.who)
        throw new Error(`${one.name}: ${error?.message ?? `it acts on ${who.join()}`}`);
      return readFileSync(lockFile, 'utf8');
    };
    writeFileSync(file, text);
    rmSync(lockFile, { force: true });
    if (lock) {
      const key = JSON.stringify([one.before, one.step, one.who]);
      if (!locks.has(key)) locks.set(key, approve());
      writeFileSync(lockFile, await locks.get(key)!);
    }
    const [result, who] = await visit(one.after, { heal: true });
    const isRewritten = readFileSync(file, 'utf8') !== text;
    const isRight = !one.isGone && who.join() === one.who;
    if (result.status === 'passed') return { ...one, result, outcome: 'unbroken' };
    if (result.status === 'healed' && isRewritten && isRight)
      return { ...one, result, outcome: 'mended' };
    return {
      ...one,
      result,
      outcome: isRewritten || (who.length > 0 && !isRight) ? 'wrong' : 'refused',
    };
  };
  const queue = [...cases.entries()];
  // Much of a check is waiting, so a few run side by side.
  const work = async (): Promise<void> => {
    for (let next; (next = queue.shift());) trials[next[0]] = await runOne(next[1], next[0]);
  };
  await Promise.all([work(), work(), work()]);
  return trials;
}
