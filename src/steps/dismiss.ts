import { describeTarget } from '../demo/step-targets.js';
import type { Target } from '../demo/target.js';
import { ifGone } from '../dom/protocol.js';
import { Act } from './engine/act.js';
import { DialogOpen, NotYet } from './engine/errors.js';
import type { StageState } from './engine/state.js';
import { settle } from './settle/settle.js';
import { Found } from './targets/found.js';
import { matchesOf, splitFrame } from './targets/locate.js';

/** A banner may ignore clicks until its script has loaded, or its entrance has ended. */
const CLICKS = 3;

/** Consent managers and surveys often come in a frame, whose name changes from visit to visit. */
async function matchesAnywhere(act: Act, target: Target): Promise<Found[]> {
  const { frame, local } = splitFrame(target);
  if (frame !== undefined) return matchesOf(act, { target, field: null });
  const inPlaces = (await act.top.withFrames()).map(async (place) => {
    const ids = await place.probe.find(local, false).catch(ifGone([]));
    return ids.map((id) => new Found(place, id, local));
  });
  return (await Promise.all(inPlaces)).flat();
}

async function shows({ probe, id, place: { owner } }: Found): Promise<boolean> {
  return (!owner || (await shows(owner))) && probe.intrudes(id).catch(ifGone(false));
}

/** Clicks an element, and waits for all that follows, until it has gone. False if it stays. */
async function clickAway(act: Act, found: Found): Promise<boolean> {
  const { probe, id, place } = found;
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
    if (!(await shows(found))) return true;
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
        for (const found of await matchesAnywhere(act, target)) {
          if (stubborn.has(found.id) || !(await shows(found))) continue;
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
