import { describeTarget } from '../demo/step-targets.js';
import type { Target } from '../demo/target.js';
import { ifGone } from '../dom/protocol.js';
import { Act } from './engine/act.js';
import { DialogOpen, NotYet } from './engine/errors.js';
import type { StageState } from './engine/state.js';
import { settle } from './settle/settle.js';
import type { Found } from './targets/found.js';
import { matchesOf } from './targets/locate.js';

/** A banner may ignore clicks until its script has loaded, or its entrance has ended. */
const CLICKS = 3;

/** Clicks an element, and waits for all that follows, until it has gone. False if it stays. */
async function clickAway(act: Act, { probe, id, place }: Found): Promise<boolean> {
  for (let clicks = 0; clicks < CLICKS; clicks++) {
    // The mouse is the last resort, since it takes the focus from a field that is being typed in.
    const seen = clicks === CLICKS - 1 && (await probe.sight(id, undefined));
    const point = seen && 'point' in seen && (await place.toTop(seen.point));
    const click = async (): Promise<void> => {
      await act.input(({ mouse }) =>
        point ? mouse.click(point.x, point.y, { button: 'left', clickCount: 1 }) : probe.click(id),
      );
      await act.idle();
    };
    await (act.driver.aside?.(click) ?? click());
    await settle(act);
    if (!(await probe.intrudes(id))) return true;
  }
  return false;
}

/** Makes `StageState.dismiss`, which clicks whichever of the targets shows, in time that nobody sees. */
export function dismisser(stage: StageState, targets: Target[] = []): StageState['dismiss'] {
  if (targets.length === 0) return undefined;
  const stubborn = new Set<unknown>();
  let sweeping: Promise<void> | undefined;

  async function sweep(): Promise<void> {
    const act = new Act(stage, { onCamera: false, paced: false, unseen: true });
    for (const target of targets) {
      try {
        for (const found of await matchesOf(act, { target, field: null })) {
          if (stubborn.has(found.id) || !(await found.probe.intrudes(found.id))) continue;
          act.frames.add(found.place.frame);
          if (await clickAway(act, found)) continue;
          stubborn.add(found.id);
          stage.warnings.push(`dismiss: ${describeTarget(target)} was clicked, but it stays.`);
        }
      } catch (error) {
        if (!(error instanceof NotYet || error instanceof DialogOpen)) ifGone(undefined)(error);
      }
    }
  }
  // A live camera and a step may ask at the same time.
  return () => (sweeping ??= sweep().finally(() => (sweeping = undefined)));
}
