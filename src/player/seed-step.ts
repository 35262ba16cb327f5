import { ShowrunnerError } from '../support/errors.js';
import { LIMITS } from './limits.js';
import type { PlayerStep } from './script.js';
import type { Session } from './session.js';

/** Has the library run the `seed` step that is next, and takes the later steps as its cast fills them in. */
export async function runSeedStep({ script, next }: Session, stepsUrl: string): Promise<void> {
  const url = new URL(stepsUrl);
  url.pathname += `/${next}`;
  const body = new URLSearchParams({ csrf: script.seedToken ?? '' });
  const reply = (await fetch(url, { method: 'POST', body, credentials: 'include' })
    .then((response) => response.json())
    .catch(() => ({}))) as { steps?: PlayerStep[]; error?: string };
  if (reply.steps) return void script.steps.splice(next + 1, Infinity, ...reply.steps);
  throw new ShowrunnerError('STEP_FAILED', reply.error ?? LIMITS.seed.reason);
}
