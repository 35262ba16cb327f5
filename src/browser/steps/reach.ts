import { PACING, travelTime } from '../../demo/pacing.js';
import type { Box, Point } from '../../overlay/cues.js';
import type { Act } from '../act.js';
import { NotYet } from '../errors.js';
import type { Description } from '../probe/describe.js';
import { blocked, described } from '../targets/explain.js';
import type { Found } from '../targets/found.js';
import { look, resolved, type Aimed } from '../targets/locate.js';

export interface Reach extends Aimed {
  offset?: readonly [number, number];
  /** Hovering needs no enabled element. */
  evenDisabled?: boolean;
  /** Chooses what to point at, if that is not the target's own element. It may throw NotYet. */
  surface?: (found: Found) => Promise<Found>;
}

export interface Reached {
  found: Found;
  point: Point;
  box: Box;
}

/** An element that is still moving after this many tries always will be, and is taken as it is. */
const MOST_CHASES = 20;

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** Scrolls an element into view if it is not; with `always`, to the middle even if it is. */
export async function reveal(act: Act, found: Found, always = false): Promise<void> {
  const { owner } = found.place;
  if (owner) await reveal(act, owner);
  else if (act.onCamera) await act.stage.audience.approach?.(found.locator);
  if (!(await found.probe.planScroll(found.id, always))) return;
  await act.glide(PACING.scroll, (share) => found.probe.scroll(share));
  // What scrolling sets off, such as a header that turns sticky, happens on the next frame.
  await act.idle();
}

/** Where the pointer can touch an element, in the top page; or what is in the way, in any frame. */
async function sight(
  found: Found,
  offset?: Reach['offset'],
): Promise<{ disabled: boolean; cover?: Description; point?: Point; box?: Box }> {
  const seen = await found.probe.sight(found.id, offset);
  const { place } = found;
  if (!('point' in seen) || !place.owner) return seen;
  const { inset } = await place.owner.probe.frameOrigin(place.owner.id);
  const outer = await sight(place.owner, [inset.x + seen.point.x, inset.y + seen.point.y]);
  return { ...outer, disabled: seen.disabled, box: await place.toTop(seen.box) };
}

/** The real mouse jumps as the drawn cursor arrives: on its way, it would open menus that a check never sees. */
export async function travel(
  act: Act,
  to: Point,
  box: Box,
  rest: number = PACING.beforeAction,
): Promise<void> {
  const duration = act.paced ? travelTime(distance(act.stage.cursor, to)) : 0;
  act.stage.cursor = to;
  await act.cue({ kind: 'aim', box });
  await act.cue({ kind: 'cursor', to, duration });
  await act.pass(duration * 0.75);
  await act.input((page) => page.mouse.move(to.x, to.y));
  await act.pass(duration * 0.25 + rest);
}

/**
 * Brings the pointer onto a target once that is there, enabled, uncovered and at rest, and then
 * calls `use`, which may throw NotYet to start again.
 */
export function reach<T>(
  act: Act,
  aimed: Reach,
  use: (reached: Reached) => Promise<T>,
): Promise<T> {
  let [centred, chases] = [false, 0];
  const aim = async (scroll: boolean): Promise<Reached & { target: Found }> => {
    const target = await look(act, aimed);
    const found = (await aimed.surface?.(target)) ?? target;
    if (scroll) await reveal(act, found);
    const { point, box, cover, disabled } = await sight(found, aimed.offset);
    if (disabled && !aimed.evenDisabled) {
      throw new NotYet(() => blocked(aimed, 'is disabled. Add the step that enables it.'));
    }
    if (point && box) return { target, found, point, box };
    // A sticky bar covers what is at the edge of the view, but not what is in the middle.
    if (!centred) {
      centred = true;
      await reveal(act, found, true);
      return aim(false);
    }
    const why = cover
      ? `is covered by ${described(act, cover)}. Add a step that closes it first.`
      : 'is outside the view, and scrolling does not bring it in.';
    throw new NotYet(() => blocked(aimed, why));
  };

  return act.until(async () => {
    let reached = await aim(true);
    for (let moved = Infinity; moved >= 1 && chases < MOST_CHASES; chases++) {
      const { point, box } = reached;
      await travel(act, point, box, moved === Infinity ? PACING.beforeAction : 0);
      reached = await aim(false);
      moved = distance(reached.point, point);
      // A hover effect nudges its element by a pixel or two.
      if (moved < Math.min(4, box.width / 4, box.height / 4) && act.paced) break;
      if (moved >= 1) await act.idle();
    }
    chases = Math.min(chases, MOST_CHASES - 1);
    await resolved(act, aimed, reached.target);
    return use(reached);
  });
}
