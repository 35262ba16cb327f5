import { PACING } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import { conclude } from './settle/settle.js';
import { finishReading } from './show.js';

export async function clock(act: Act, { to }: StepOf<'clock'>): Promise<void> {
  const move = act.use('clock');
  await finishReading(act);
  const notice = await move(to);
  act.committed = true;
  await act.cue({ kind: 'time', ...notice, duration: PACING.timeNotice });
  await act.pass(PACING.timeNotice - PACING.afterAction);
  await conclude(act);
}

export async function seed(act: Act, { name }: StepOf<'seed'>): Promise<void> {
  const note = await act.use('seed')(name);
  act.committed = true;
  if (note && act.manner.authoring) act.notes.push(note);
}
