import { castText } from '../demo/interpolate.js';
import { describeTarget } from '../demo/step-targets.js';
import type { StepOf } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import { isAtUrl } from '../dom/expectation.js';
import { contains } from '../dom/text.js';
import type { Act } from './engine/act.js';
import { NotYet, StepError } from './engine/errors.js';
import { ifGone } from '../dom/protocol.js';
import { addressOf, ambiguous, missing } from './targets/explain.js';
import { AMBIGUITY_MS, matchesOf, placeOf } from './targets/locate.js';

type Expect = StepOf<'expect'>;

const failed = (message: string): StepError => new StepError('EXPECT_FAILED', message);

function checkUrl(act: Act, url: string): void {
  if (isAtUrl(url, act.driver.url)) return;
  const hint = act.driver.url.includes(url)
    ? ' A path must match whole; write * for a part that varies.'
    : '';
  throw new NotYet(() =>
    failed(`Expected the URL ${url}, but the page is at ${addressOf(act)}.${hint}`),
  );
}

function checkStatus(act: Act, status: number): void {
  const statuses = act.use('statuses')();
  if (statuses.includes(status)) return;
  const found = statuses.join(', ') || 'none';
  throw new NotYet(() =>
    failed(
      `Expected HTTP ${status}, but ${addressOf(act)} and the last action's requests answered with ${found}.`,
    ),
  );
}

async function checkText(act: Act, text: string, visible: boolean): Promise<void> {
  const { top, stage } = act;
  let shown = await top.probe.showsText(text);
  for (const place of shown ? [] : (await top.withFrames()).slice(1)) {
    shown ||= await place.probe.showsText(text).catch(ifGone(false));
  }
  if (shown === visible) return;
  const notices = [...stage.notices.values()];
  if (visible && notices.some((notice) => contains(notice, text))) return;
  const expected = `Expected the text ${stage.quote(text, 200)}`;
  throw new NotYet(async () => {
    if (shown) return failed(`${expected} to be gone, but ${addressOf(act)} still shows it.`);
    const nearest = await Promise.all(
      (await top.probe.nearest({ text }, 3)).map(
        async (id) => (await top.probe.describe(id)).words,
      ),
    );
    const similar = nearest.filter(Boolean).map((words) => stage.quote(words));
    const said = notices.map((notice) => `A notice said ${stage.quote(notice, 200)}. `).join('');
    const hint = said || (similar.length > 0 ? `The nearest: ${similar.join(', ')}. ` : '');
    return failed(
      `${expected}, but ${addressOf(act)} does not show it.\n${hint}The page reads: ${stage.quote(await top.probe.pageText(), 300)}`,
    );
  });
}

function wording(act: Act, { text, value, count, visible, checked }: Expect): string {
  const parts = [
    count !== undefined && `match ${count}`,
    count === undefined && visible !== undefined && `be ${visible ? 'visible' : 'hidden'}`,
    text !== undefined && `have the text ${act.stage.quote(text, 200)}`,
    value !== undefined && `have the value ${act.stage.quote(value, 200)}`,
    checked !== undefined && `be ${checked ? '' : 'un'}checked`,
  ];
  return parts.filter(Boolean).join(' and ') || 'be visible';
}

async function checkTarget(act: Act, step: Expect, target: Target): Promise<void> {
  const aimed = { target, field: 'target' as const };
  const where = await placeOf(act, aimed).catch((error: unknown) => {
    // What should be absent is absent from a frame that has gone.
    if (error instanceof NotYet && (step.visible === false || step.count === 0)) return undefined;
    throw error;
  });
  const unmet = await where?.place.probe.unmet(step, where.local);
  if (!where || !unmet) return;
  if (unmet === 'ambiguous') {
    throw new NotYet(
      async () => ambiguous(act, aimed, await matchesOf(act, aimed)),
      AMBIGUITY_MS * 3,
    );
  }
  const expected = `Expected ${describeTarget(target)} to ${wording(act, step)}`;
  throw new NotYet(async () => {
    if (unmet === 'missing')
      return failed(`${expected}. ${(await missing(act, aimed, where)).message}`);
    const found = unmet.found === undefined ? '' : ` ${act.stage.quote(unmet.found, 300)}`;
    return failed(`${expected}, but ${unmet.reason}${found}.`);
  });
}

/** Postgres answers a count as text and YAML reads `12` as a number, so values are compared as read. */
function isEqual(found: unknown, expected: Expect['equals']): boolean {
  if (expected === null || found === null || found === undefined)
    return (found ?? null) === expected;
  if (found instanceof Date) return found.getTime() === Date.parse(String(expected));
  const text = castText(found);
  return typeof expected === 'number'
    ? text.trim() !== '' && Number(text) === expected
    : text === String(expected);
}

async function checkSql(act: Act, sql: string, expected: Expect['equals']): Promise<void> {
  const found = await act.use('sql')(sql);
  if (isEqual(found, expected)) return;
  const answer =
    found === undefined
      ? 'no row'
      : found === null
        ? 'null'
        : act.stage.quote(castText(found), 200);
  throw new NotYet(() =>
    failed(`Expected the query to answer ${JSON.stringify(expected)}, but it answers ${answer}.`),
  );
}

/** What is expected is what the viewer should see, so the subtitle must not sit on it. */
async function keepInSight(act: Act, { target, text, visible }: Expect): Promise<void> {
  const subject = target ?? (text === undefined ? undefined : { text });
  if (subject === undefined || visible === false) return;
  const [found] = await matchesOf(act, { target: subject });
  if (found) await act.cue({ kind: 'aim', box: await found.box() });
}

export function expect(act: Act, step: Expect): Promise<void> {
  const { url, target, text, sql, download, clipboard } = step;
  return act.until(async () => {
    if (step.status !== undefined) checkStatus(act, step.status);
    const lack =
      (download && act.use('downloads')(download)) ||
      (clipboard !== undefined && act.use('clipboard')(clipboard));
    if (lack) throw new NotYet(() => failed(lack));
    if (url !== undefined) checkUrl(act, url);
    if (target !== undefined) await checkTarget(act, step, target);
    else if (text !== undefined) await checkText(act, text, step.visible ?? true);
    if (sql !== undefined) await checkSql(act, sql, step.equals);
    if (act.paced && step.count !== 0) await keepInSight(act, step);
  }, act.patience);
}
