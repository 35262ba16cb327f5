import type { Step } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import { Act } from '../steps/engine/act.js';
import { carryOut } from '../steps/engine/outcome.js';
import { StageState } from '../steps/engine/state.js';
import { performStep } from '../steps/perform.js';
import { Secrets } from '../support/secrets.js';
import { Viewer } from './audience.js';
import { PageDriver } from './driver.js';
import type { Overlay } from './live/overlay.js';
import { onShow } from './session.js';

/** `window.showrunner`. Calls run in order, awaited or not, and reject when a target is missing. */
export interface PageApi {
  subtitle(text?: string | null): Promise<void>;
  highlight(target?: Target | null): Promise<void>;
  fill(target: Target, text: string): Promise<void>;
  fillTyped(target: Target, text: string, perCharMs?: number): Promise<void>;
  click(target: Target): Promise<void>;
}

/** A caller at a console should hear of a wrong target soon. */
const timeout = 3000;

/** `overlay` is not asked for before there is something to show. */
export function pageApi(overlay: () => Overlay): PageApi {
  let stage: StageState | undefined;
  let entered = false;
  let queue: Promise<unknown> = Promise.resolve();

  const enter = (): Overlay => {
    if (!entered) addEventListener('pagehide', () => onShow.leave(overlay().pack()));
    entered = true;
    return overlay();
  };
  const inTurn = (work: () => Promise<void> | void): Promise<void> => {
    const done = queue.then(enter).then(work);
    queue = done.catch(() => undefined);
    return done.then();
  };
  const perform = (step: Step): Promise<void> =>
    new Promise((resolve, reject) => {
      inTurn(async () => {
        const options = { baseUrl: location.origin, secrets: new Secrets(), timeout };
        stage ??= new StageState(new PageDriver(), { ...options, audience: new Viewer(enter()) });
        const act = new Act(stage, { onCamera: true, paced: true, brisk: true });
        // A page that leaves takes its promises with it, so the caller must hear before then.
        const leaving = (): void => void (act.committed && resolve());
        addEventListener('beforeunload', leaving);
        await carryOut(act, () => performStep(act, step)).finally(() =>
          removeEventListener('beforeunload', leaving),
        );
      }).then(resolve, reject);
    });

  const kept = onShow.take();
  if (kept) enter().unpack(kept);

  return {
    subtitle: (text) =>
      inTurn(() => enter().cue({ kind: 'subtitle', text: String(text ?? '').trim() || null })),
    highlight: (target) => perform({ kind: 'highlight', target: target || null }),
    fill: (target, text) => perform({ kind: 'fill', target, text: String(text) }),
    fillTyped: (target, text, pace) =>
      perform({ kind: 'type', target, text: String(text), per_char_ms: Number(pace) || undefined }),
    click: (target) => perform({ kind: 'click', target }),
  };
}
