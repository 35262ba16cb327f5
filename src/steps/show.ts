import { PACING, chapterTime, readingTime, ringTime } from '../demo/pacing.js';
import { targetsOf } from '../demo/step-targets.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import type { Subject } from './engine/audience.js';
import { StepError } from './engine/errors.js';
import { deadline } from './settle/deadline.js';
import { settle } from './settle/settle.js';
import { bringIntoView } from './scroll.js';
import { look, resolved } from './targets/locate.js';

/** Holds until the subtitle on screen has been read and spoken. */
export async function finishReading(act: Act): Promise<void> {
  await act.pass(act.stage.readBy - act.stage.audience.now());
}

/** Lets the last subtitle be read, and holds the closing shot. */
export async function closeShow(act: Act): Promise<void> {
  if (act.stage.closed) return;
  await finishReading(act);
  await act.pass(PACING.closing * act.stage.speed);
}

export async function subtitle(act: Act, { text }: StepOf<'subtitle'>): Promise<void> {
  const { stage } = act;
  await finishReading(act);
  act.committed = true;
  await act.cue({ kind: 'subtitle', text });
  if (text === null || !act.paced) return;
  const spoken = (await stage.audience.speak?.(text)) ?? 0;
  stage.readBy =
    stage.audience.now() +
    Math.max(readingTime(text), spoken && spoken + PACING.breath) * stage.speed;
  await act.pass(PACING.subtitleLead);
}

export async function chapter(act: Act, step: StepOf<'chapter'>): Promise<void> {
  const { title, text, place } = step;
  // The opening shot has passed under the first card.
  const ms = Math.max(0, chapterTime(step) - (place === 'first' ? PACING.opening : 0));
  const duration = ms * act.stage.speed;
  await (place === 'last' ? closeShow(act) : finishReading(act));
  act.stage.closed = place === 'last';
  act.committed = true;
  await act.cue({ kind: 'chapter', title, text, duration, place });
  await act.pass(duration);
}

export async function speed(act: Act, { times }: StepOf<'speed'>): Promise<void> {
  const { stage } = act;
  const { audience } = stage;
  act.committed = true;
  if (!act.onCamera || !audience.hurry) return;
  stage.readBy = audience.now() + ((stage.readBy - audience.now()) * times) / stage.speed;
  stage.speed = times;
  audience.hurry(times);
}

export async function mark(act: Act, step: StepOf<'highlight' | 'zoom'>): Promise<void> {
  const { kind } = step;
  const all: Subject[] = [];
  // The first comes into view last, and so shows even if they do not all fit.
  for (const { target, field } of targetsOf(step).reverse()) {
    all.unshift({ found: await bringIntoView(act, target, 'start', field), target });
  }
  const [first, ...others] = all;
  const scale = kind === 'zoom' ? step.scale : undefined;
  const note =
    kind === 'highlight' ? step.note && act.stage.options.secrets.redact(step.note) : undefined;
  act.committed = true;
  if (act.onCamera)
    await act.stage.audience.follow(kind, first ? { ...first, others, scale, note } : null);
  if (first || kind === 'zoom')
    await act.linger((kind === 'zoom' ? PACING.zoom : ringTime(note)) * act.stage.speed);
}

/** Only an export takes the picture, but every replay proves that it could. */
export async function screenshot(act: Act, { target }: StepOf<'screenshot'>): Promise<void> {
  if (target === undefined) return;
  await act.until(async () => resolved(act, { target }, await look(act, { target })));
}

export async function blur(act: Act, { target }: StepOf<'blur'>): Promise<void> {
  const problem = await act.until(() => act.top.probe.unblurrable(target));
  if (problem) throw new StepError('STEP_FAILED', problem);
  await act.driver.blur(target);
  act.stage.blurs.push(target);
}

export async function wait(act: Act, { ms }: StepOf<'wait'>): Promise<void> {
  act.committed = true;
  if (act.paced) return act.pass(ms);
  if (!act.manner.authoring) return settle(act, ms);
  for (const isOver = deadline(act.stage.audience, ms); !isOver();) await act.idle();
}
