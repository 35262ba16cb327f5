import { PACING, chapterTime, readingTime } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import { StepError } from './engine/errors.js';
import { deadline } from './settle/deadline.js';
import { settle } from './settle/settle.js';
import { bringIntoView } from './scroll.js';

/** Holds until the subtitle on screen has been read and spoken. */
async function finishReading(act: Act): Promise<void> {
  await act.pass(act.stage.readBy - act.stage.audience.now());
}

/** Lets the last subtitle be read, and holds the closing shot. */
export async function closeShow(act: Act): Promise<void> {
  await finishReading(act);
  await act.pass(PACING.closing);
}

export async function subtitle(act: Act, { text }: StepOf<'subtitle'>): Promise<void> {
  const { stage } = act;
  await finishReading(act);
  act.committed = true;
  await act.cue({ kind: 'subtitle', text });
  if (text === null || !act.paced) return;
  const spoken = (await stage.audience.speak?.(text)) ?? 0;
  stage.readBy =
    stage.audience.now() + Math.max(readingTime(text), spoken && spoken + PACING.breath);
  await act.pass(PACING.subtitleLead);
}

export async function chapter(act: Act, { title, text }: StepOf<'chapter'>): Promise<void> {
  const duration = chapterTime(title, text);
  await finishReading(act);
  act.committed = true;
  await act.cue({ kind: 'chapter', title, text, duration });
  await act.pass(duration);
}

export async function mark(act: Act, step: StepOf<'highlight' | 'zoom'>): Promise<void> {
  const { kind, target } = step;
  const scale = kind === 'zoom' ? step.scale : undefined;
  const subject =
    target === null ? null : { found: await bringIntoView(act, target), target, scale };
  act.committed = true;
  if (act.onCamera) await act.stage.audience.follow(kind, subject);
  if (subject || kind === 'zoom') await act.linger(PACING[kind]);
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
