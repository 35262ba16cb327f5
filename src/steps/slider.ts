import { PACING } from '../demo/pacing.js';
import type { Slider } from '../dom/widgets.js';
import type { Act } from './engine/act.js';
import { showClick } from './pointer.js';
import { conclude, settle } from './settle/settle.js';
import { unfit } from './targets/explain.js';
import { Found, type Aimed } from './targets/found.js';
import { reach } from './targets/reach.js';

const MOST_KEYS = 1000;
/** Each pair raises and lowers the value: in strides, and then by single steps. */
const KEYS = [
  ['PageUp', 'PageDown'],
  ['ArrowUp', 'ArrowDown'],
  ['ArrowRight', 'ArrowLeft'],
] as const;

/** Sets a hand-made slider with its keys, since a drag cannot hit every value. */
export async function slide(
  act: Act,
  step: Aimed & { text: string },
  { min, max }: Slider,
): Promise<void> {
  const wanted = step.text.trim() ? Number(step.text) : NaN;
  if (!(wanted >= min && wanted <= max))
    throw unfit(step, `does not take ${act.stage.quote(step.text)}. Give it ${min} to ${max}.`);
  const surface = async ({ place, probe, id }: Found): Promise<Found> =>
    new Found(place, (await probe.slider(id))?.id ?? id);
  const { probe, id } = await reach(act, { ...step, surface }, async ({ found }) => found);
  await showClick(act);
  await probe.giveFocus(id);

  const read = async (): Promise<number> => (await probe.slider(id))?.now ?? NaN;
  const isOff = (value: number, by: number): boolean => Math.abs(wanted - value) > by + 1e-9;
  let [now, presses] = [await read(), 0];
  for (const [up, down] of KEYS) {
    for (let stride = 0; isOff(now, stride / 2) && presses++ < MOST_KEYS;) {
      await act.input(({ keyboard }) => keyboard.press(wanted > now ? up : down));
      await act.pass(PACING.perChar / 2);
      if ((await read()) === now) await settle(act);
      const next = await read();
      [stride, now] = [Math.abs(next - now), next];
      if (!stride) break;
    }
  }
  if (!(Math.abs(wanted - now) <= 1e-9))
    throw unfit(step, `stops at ${now}, the nearest that its keys come to ${wanted}.`);
  act.committed = true;
  await conclude(act);
}
