import { PACING, scrollTime, travelTime } from '../../demo/pacing.js';
import type { Box, Point } from '../../overlay/cues.js';
import { boxOf, centreOf, contains } from '../../overlay/geometry.js';
import type { Act } from '../engine/act.js';
import { NotYet } from '../engine/errors.js';
import type { Cover } from '../../dom/pointing.js';
import type { Need } from '../../dom/scroll.js';
import { settle } from '../settle/settle.js';
import { blocked, described, listed } from './explain.js';
import { Found, type Aimed } from './found.js';
import { look, resolved } from './locate.js';

export interface Reach extends Aimed {
  offset?: readonly [number, number];
  /** Hovering needs no enabled element. */
  evenDisabled?: boolean;
  /** `use` will click, which moves the mouse by itself and is held back if it misses. */
  clicks?: boolean;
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

export async function scrollAsPlanned(
  act: Act,
  scroll: (share: number) => Promise<unknown>,
  ms: number,
): Promise<void> {
  await act.sweep(act.stage.audience.reducedMotion ? 0 : ms, scroll);
  // What scrolling sets off, such as a header that turns sticky, happens on the next frame.
  await act.idle();
}

/** Scrolls an element into view, unless what is needed of it is there. */
export async function reveal(act: Act, found: Found, need: Need = 'part'): Promise<void> {
  const { owner } = found.place;
  if (owner) await reveal(act, owner);
  else if (act.onCamera) await act.stage.audience.approach?.(found);
  const way = await found.probe.planScroll(found.id, need);
  if (way) await scrollAsPlanned(act, (share) => found.probe.scroll(share), scrollTime(way));
}

/** Where the pointer can touch an element, in the top page; or what is in the way, in any frame. */
async function sight(
  found: Found,
  { offset, clicks }: Pick<Reach, 'offset' | 'clicks'>,
): Promise<{ disabled: boolean; cover?: Cover; point?: Point; box?: Box; moving?: boolean }> {
  const words = typeof found.target === 'object' ? found.target.text : undefined;
  const seen = await found.probe.sight(found.id, offset ?? words, clicks && !offset);
  const { place } = found;
  if (!('point' in seen) || !place.owner) return seen;
  const { inset } = await place.owner.probe.frameView(place.owner.id);
  const outer = await sight(place.owner, {
    offset: [inset.x + seen.point.x, inset.y + seen.point.y],
  });
  // A click that misses its frame is not noticed, so it is aimed with care.
  return { ...outer, moving: true, disabled: seen.disabled, box: await place.toTop(seen.box) };
}

async function cueCursor(act: Act, to: Point, box: Box): Promise<number> {
  const duration = act.paced ? travelTime(distance(act.stage.cursor, to)) : 0;
  act.stage.cursor = to;
  await act.cue({ kind: 'aim', box });
  await act.cue({ kind: 'cursor', to, duration });
  return duration;
}

/** The real mouse jumps as the drawn cursor arrives: on its way, it would open menus that a check never sees. */
async function travel(act: Act, to: Point, box: Box, rest: number): Promise<void> {
  const duration = await cueCursor(act, to, box);
  await act.pass(duration * 0.75);
  await act.input(({ mouse }) => mouse.move(to.x, to.y));
  await act.pass(duration * 0.25 + rest);
}

function whyOutOfReach(act: Act, cover: Cover | undefined): string {
  if (!cover) return 'is outside the view, and scrolling does not bring it in.';
  const what = described(act, cover);
  return {
    layer: `is covered by ${what}. Add a step that closes it first, or aim at that.`,
    neighbour: `lies under ${what}, which would get the click. Aim at that.`,
    deaf: 'does not take the pointer. The app has switched it off, or a menu is open.',
  }[cover.is];
}

type Remedy = (act: Act, found: Found, aimed: Reach) => Promise<void>;

/** The suggestions under the field that was typed in last stay for as long as it has the focus. */
const leavingField =
  ({ ifExpanded }: { ifExpanded: boolean }): Remedy =>
  async (act, { probe, id }, { clicks, find }) => {
    if (clicks && !find && (await probe.leaveField(id, ifExpanded))) await settle(act);
  };

/** What may uncover an element, in the order it is tried. */
const UNCOVERING: Remedy[] = [
  // A sticky bar covers what is at the edge of the view, but not what is in the middle.
  (act, found) => reveal(act, found, 'middle'),
  // The pointer must not pass over suggestions first: a field may take the marked one as it is left.
  leavingField({ ifExpanded: true }),
  // A tooltip stays for as long as the pointer rests where the last step left it.
  async (act, found) => {
    const box = await found.box();
    if (contains(boxOf(act.driver.viewport), box)) await travel(act, centreOf(box), box, 0);
  },
  leavingField({ ifExpanded: false }),
];

/**
 * Brings the pointer onto a target once that is there, enabled, uncovered and at rest, and then
 * calls `use`, which may throw NotYet to start again.
 */
export function reach<T>(
  act: Act,
  aimed: Reach,
  use: (reached: Reached) => Promise<T>,
): Promise<T> {
  const remedies = [...UNCOVERING];
  let chases = 0;
  const aim = async (scroll: boolean): Promise<Reached & { target: Found; moving?: boolean }> => {
    const target = await look(act, aimed);
    const found = (await aimed.surface?.(target)) ?? target;
    if (scroll)
      await reveal(act, found, act.onCamera && act.stage.audience.closesIn ? 'room' : 'part');
    const { point, box, cover, disabled, moving } = await sight(found, aimed);
    if (disabled && !aimed.evenDisabled) {
      throw new NotYet(() => blocked(aimed, 'is disabled. Add the step that enables it.'));
    }
    if (point && box) return { target, found, point, box, moving };
    const remedy = remedies.shift();
    if (remedy) return remedy(act, found, aimed).then(() => aim(false));
    throw new NotYet(async () => {
      // What covers a frame is in another frame.
      const id = found.place.owner ? undefined : cover?.closer;
      const closer =
        id === undefined ? '' : ` It has:${await listed(act, [new Found(found.place, id)])}`;
      return blocked(aimed, whyOutOfReach(act, cover) + closer);
    });
  };

  let isFirstTry = true;
  return act.until(async () => {
    let reached = await aim(true);
    const direct = isFirstTry && aimed.clicks && !act.paced && !reached.moving;
    isFirstTry = false;
    if (direct) await cueCursor(act, reached.point, reached.box);
    for (let rest: number = PACING.beforeAction; !direct; rest = 0) {
      const { point, box } = reached;
      await travel(act, point, box, rest);
      // Unpaced, two looks could otherwise fall within one frame of an animation.
      if (reached.moving && !act.paced) await act.idle();
      reached = await aim(false);
      // A hover effect nudges its element by a pixel or two.
      const leeway = act.paced ? Math.min(4, box.width / 4, box.height / 4) : 1;
      if (distance(reached.point, point) < leeway || ++chases > MOST_CHASES) break;
      if (act.paced) await act.idle();
    }
    await resolved(act, aimed, reached.target);
    return use(reached);
  });
}
