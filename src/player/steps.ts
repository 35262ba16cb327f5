import { chapterTime, PACING, readingTime } from '../demo/pacing.js';
import type { Step } from '../demo/steps.js';
import { unblurrable } from '../dom/privacy/blur.js';
import type { Actor } from './perform/actor.js';
import { fill, press, type } from './perform/fields.js';
import { drag, point, tick } from './perform/pointer.js';
import { scroll } from './perform/scroll.js';
import { select } from './perform/select.js';
import { mark } from './perform/show.js';
import { ShowrunnerError } from '../support/errors.js';
import type { Activity } from './activity.js';
import { blurEverywhere } from './blurs.js';
import type { Dialogs } from './dialogs.js';
import { whyUnmet } from './expect.js';
import type { Session } from './session.js';

export interface Playing {
  actor: Actor;
  session: Session;
  activity: Activity;
  dialogs: Dialogs;
}

/** Waits until the subtitle on show could be read. */
export function finishReading({ actor, session }: Playing): Promise<void> {
  return actor.pass(session.readBy - actor.overlay.clock.now());
}

/** Does a step and holds its result for the viewer. */
export async function performStep(playing: Playing, step: Step): Promise<void> {
  const { actor, session, activity } = playing;
  const { overlay, direction } = actor;
  const hold = (ms: number): Promise<void> => {
    direction.commit();
    return actor.pass(ms);
  };
  switch (step.kind) {
    case 'subtitle':
      await finishReading(playing);
      overlay.cue({ kind: 'subtitle', text: step.text });
      if (step.text === null) return;
      session.readBy = overlay.clock.now() + readingTime(step.text);
      return hold(PACING.subtitleLead);
    case 'chapter': {
      await finishReading(playing);
      const duration = chapterTime(step.title, step.text);
      overlay.cue({ ...step, duration });
      return hold(duration);
    }
    case 'highlight':
      await mark(actor, 'highlight', step);
      return hold(step.target === null ? 0 : PACING.highlight);
    case 'zoom':
      await mark(actor, 'zoom', step);
      return hold(PACING.zoom);
    case 'blur': {
      const problem = unblurrable(step.target);
      if (problem) throw new ShowrunnerError('STEP_FAILED', problem);
      return blurEverywhere(step.target);
    }
    case 'wait':
      return hold(step.ms);
    case 'expect':
      return actor.until(() => whyUnmet(step), step.timeout);
    default:
      await act(playing, step);
      direction.commit();
      // A dialog that the action has opened is shown at once.
      if (session.dialogs.length === 0)
        await Promise.all([activity.settled(), actor.pass(PACING.afterAction)]);
      overlay.cue({ kind: 'aim', box: null });
  }
}

async function act({ actor, session, activity, dialogs }: Playing, step: Step): Promise<void> {
  switch (step.kind) {
    case 'click':
    case 'double_click':
    case 'right_click':
    case 'hover':
      return point(actor, step);
    case 'check':
    case 'uncheck':
      return tick(actor, step);
    case 'drag':
      return drag(actor, step);
    case 'type':
      activity.expect();
      return type(actor, step, session);
    case 'fill':
      return fill(actor, step);
    case 'press':
      return press(actor, step);
    case 'select':
      return select(actor, step);
    case 'dialog':
      return dialogs.show(actor, step);
    case 'scroll':
      activity.expect();
      return scroll(actor, step);
    case 'goto': {
      const url = new URL(step.url, location.origin);
      if (url.origin !== location.origin) {
        throw new ShowrunnerError('OUT_OF_BOUNDS', `The player cannot follow to ${step.url}.`);
      }
      const sameDocument =
        url.hash !== '' && url.pathname + url.search === location.pathname + location.search;
      actor.direction.commit();
      location.assign(url);
      if (!sameDocument) activity.leave();
      return;
    }
    default:
      throw new ShowrunnerError('STEP_FAILED', `This player cannot do a "${step.kind}" step.`);
  }
}
