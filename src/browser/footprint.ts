import type { BrowserContext } from 'playwright';
import type { Act } from '../steps/engine/act.js';
import { DialogOpen } from '../steps/engine/errors.js';
import { flatten } from './snapshot/outline.js';
import type { Snapshots } from './snapshot/snapshots.js';

/** What steps have done on a stage, by which a draft tells whether a failed one left a trace. */
export class Footprint {
  /** How often the mouse or the keyboard was used, or a page opened. */
  inputs = 0;
  /** The requests since the demo began that may have stored something. */
  writes = 0;

  constructor(context: BrowserContext) {
    context.on('request', (request) => {
      const isRead = /^(GET|HEAD|OPTIONS)$/.test(request.method());
      if (!isRead && request.resourceType() !== 'ping') this.writes++;
    });
  }
}

/** A text that is the same for as long as the page shows the same, scrolling and focus aside. */
export async function likenessOf(act: Act, snapshots: Snapshots): Promise<string> {
  try {
    const items = await snapshots.current(act);
    const shown = flatten(items).map(({ role, name, text, value, states = [] }) => [
      [role, name, text, value],
      states.filter((state) => state !== 'focused'),
    ]);
    return JSON.stringify([act.driver.url, act.use('tabs').list(), shown]);
  } catch (error) {
    if (!(error instanceof DialogOpen)) throw error;
    return act.stage.describeDialog();
  }
}
