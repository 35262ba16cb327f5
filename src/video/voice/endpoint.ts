import { writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { ShowrunnerError, messageOf } from '../../support/errors.js';
import { MASK } from '../../support/secrets.js';
import type { EndpointVoice } from '../options.js';

const ATTEMPTS = 5;
const TIME_LIMIT_MS = 60_000;
const LONGEST_PAUSE_MS = 60_000;

interface Refusal {
  reason: string;
  /** Whether the same request may work later, and when if the server says. */
  passing: boolean;
  retryInMs?: number;
}

function retryAfter(headers: Headers): number | undefined {
  const [exact, header] = [headers.get('retry-after-ms'), headers.get('retry-after')];
  const ms = exact
    ? Number(exact)
    : header && (Number(header) * 1000 || Date.parse(header) - Date.now());
  return typeof ms === 'number' && Number.isFinite(ms) ? Math.max(0, ms) : undefined;
}

async function refusalOf(response: Response): Promise<Refusal> {
  const { status, headers } = response;
  const body = await response.text();
  let error: { message?: unknown; code?: unknown } | undefined;
  try {
    error = (JSON.parse(body) as { error?: typeof error }).error;
  } catch {
    // A proxy in front of the API answers in HTML.
  }
  const advice = status === 401 ? '\nCheck voice.apiKey in the config.' : '';
  return {
    reason:
      `${status} ${typeof error?.message === 'string' ? error.message : body}`.trim() + advice,
    // An empty account is told with 429 as well, but waiting does not fill it.
    passing:
      status >= 500 || status === 408 || (status === 429 && error?.code !== 'insufficient_quota'),
    retryInMs: retryAfter(headers),
  };
}

async function request(
  url: URL,
  { model, voice, speed, instructions, apiKey }: EndpointVoice,
  input: string,
  signal: AbortSignal,
): Promise<Uint8Array | Refusal> {
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        ...(apiKey && { authorization: `Bearer ${apiKey}` }),
      },
      body: JSON.stringify({ model, voice, input, speed, instructions, response_format: 'wav' }),
      signal: AbortSignal.any([signal, AbortSignal.timeout(TIME_LIMIT_MS)]),
    });
    return response.ok ? new Uint8Array(await response.arrayBuffer()) : await refusalOf(response);
  } catch (error) {
    signal.throwIfAborted();
    return { reason: messageOf((error as Error).cause ?? error), passing: true };
  }
}

/** Has an OpenAI-compatible API speak `text` into `output`. Rate limits and outages are waited out. */
export async function speakByEndpoint(
  options: EndpointVoice,
  text: string,
  output: string,
  signal: AbortSignal,
): Promise<void> {
  const url = new URL(options.url);
  url.pathname = url.pathname.replace(/(\/audio\/speech)?\/*$/, '/audio/speech');
  for (let attempt = 1; ; attempt++) {
    const answer = await request(url, options, text, signal);
    if (answer instanceof Uint8Array) return writeFile(output, answer);
    const pause = answer.retryInMs ?? 250 * 2 ** attempt;
    if (!answer.passing || attempt === ATTEMPTS || pause > LONGEST_PAUSE_MS) {
      const reason = options.apiKey
        ? answer.reason.replaceAll(options.apiKey, MASK)
        : answer.reason;
      const tries = attempt > 1 ? ` in ${attempt} tries` : '';
      throw new ShowrunnerError(
        'VOICE_FAILED',
        `${url.origin}${url.pathname} did not speak "${text}"${tries}: ${reason.slice(0, 500)}`,
      );
    }
    await sleep(pause, undefined, { signal });
  }
}
