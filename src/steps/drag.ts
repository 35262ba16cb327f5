import { conclude, settleBriefly } from './settle/settle.js';
import { PACING, travelTime } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { Point } from '../overlay/cues.js';
import { boxOf, centreOf, intersection, mix } from '../overlay/geometry.js';
import type { Act } from './engine/act.js';
import { NotYet } from './engine/errors.js';
import { ifGone } from '../dom/protocol.js';
import { blocked } from './targets/explain.js';
import { look, resolved } from './targets/locate.js';
import { distance, reach, reveal } from './targets/reach.js';

/** Past the distance at which libraries tell a drag from a click. */
const NUDGES = [3, 7, 12];
/** Unpaced, lists still need a run of moves and a moment at the end to make room. */
const UNPACED_MOVES = 8;
const RESTING_BEATS = 5;
/** How long a list may take to make room. */
const ROOM_MS = 400;

function moveTo(act: Act, { x, y }: Point): Promise<void> {
  return act.input(({ mouse }) => mouse.move(x, y));
}

async function destination(act: Act, { to, offset }: StepOf<'drag'>): Promise<Point> {
  const aimed = { target: to, field: 'to' as const };
  return act.until(async () => {
    const found = await look(act, aimed);
    await reveal(act, found);
    const box = await found.box();
    const shown = intersection(box, boxOf(act.driver.viewport));
    if (!shown)
      throw new NotYet(() =>
        blocked(aimed, 'is outside the view, and scrolling does not bring it in.'),
      );
    await resolved(act, aimed, found);
    await act.cue({ kind: 'aim', box });
    return offset
      ? found.place.toTop(await found.probe.pointAt(found.id, offset))
      : centreOf(shown);
  });
}

async function carry(act: Act, from: Point, to: Point): Promise<void> {
  const at = (share: number): Point => ({
    x: mix(from.x, to.x, share),
    y: mix(from.y, to.y, share),
  });
  const duration = act.paced ? travelTime(distance(from, to)) * 1.5 : 0;
  act.stage.cursor = to;
  await act.cue({ kind: 'cursor', to, duration, straight: true });
  if (act.paced) await act.glide(duration, (share) => moveTo(act, at(share)));
  for (let move = 1; !act.paced && move <= UNPACED_MOVES; move++) {
    await moveTo(act, at(move / UNPACED_MOVES));
    // While a list makes room, the pointer would fall between its items and be misread.
    await settleBriefly(act, ROOM_MS);
  }
}

export async function drag(act: Act, step: StepOf<'drag'>): Promise<void> {
  // A drop zone may appear only once the drag is under way, so this first look may find nothing.
  const early = await look(act, { target: step.to, field: 'to' }).catch((error: unknown) =>
    error instanceof NotYet ? undefined : ifGone(undefined)(error),
  );
  if (early && act.onCamera) await act.stage.audience.approach?.(early);
  const start = await reach(act, { target: step.from, field: 'from' }, async ({ point }) => point);
  const heading = early
    ? centreOf(await early.box().catch(ifGone(boxOf(act.driver.viewport))))
    : { x: start.x + 1, y: start.y };
  const along = (pixels: number): Point => {
    const share = Math.min(1, pixels / (distance(start, heading) || 1));
    return early
      ? { x: mix(start.x, heading.x, share), y: mix(start.y, heading.y, share) }
      : { x: start.x + pixels, y: start.y };
  };

  await act.cue({ kind: 'grip', down: true });
  try {
    // The first moves follow the press at once, or the app would take it for a long press.
    await act.input(({ mouse }) => mouse.down());
    for (const pixels of NUDGES) await moveTo(act, along(pixels));
    await act.idle();
    const end = await destination(act, step);
    await carry(act, along(NUDGES.at(-1) ?? 0), end);
    for (let beat = 0; beat < RESTING_BEATS; beat++) {
      await (act.paced ? act.pass(PACING.beforeAction / 3) : act.idle());
      await moveTo(act, end);
    }
    await act.commit(({ mouse }) => mouse.up());
  } finally {
    if (!act.committed) {
      const putBack = act.input(async ({ keyboard, mouse }) => {
        await mouse.move(start.x, start.y);
        await keyboard.press('Escape');
        await mouse.up();
      });
      await putBack.catch(() => {});
    }
    await act.cue({ kind: 'grip', down: false });
  }
  await conclude(act);
}
