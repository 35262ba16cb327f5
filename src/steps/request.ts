import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import { urlInBounds } from './engine/bounds.js';
import { StepError } from './engine/errors.js';

/** A server may take its time over a seed. */
const PATIENCE_MS = 45_000;

export async function request(act: Act, step: StepOf<'request'>): Promise<void> {
  const { stage } = act;
  const { json, method = json === undefined ? 'GET' : 'POST', timeout = PATIENCE_MS } = step;
  const url = urlInBounds(step.url, stage.options);
  const headers = new Headers(step.headers);
  const body = JSON.stringify(json) as string | undefined;
  if (body && !headers.has('content-type')) headers.set('content-type', 'application/json');
  if (!headers.has('accept')) headers.set('accept', 'application/json, */*');
  const reply = await act.driver.request({ url, method, headers, body, timeout });
  stage.options.onReply?.(reply.status < 400 ? step.as : undefined, reply.text);
  const answer = `${method} ${url} answered with HTTP ${reply.status}${reply.text && `: ${stage.clip(reply.text, 600)}`}`;
  if (reply.status >= 400) throw new StepError('STEP_FAILED', answer);
  act.committed = true;
  if (act.manner.authoring) act.notes.push(answer);
}
