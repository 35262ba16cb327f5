import { setTimeout as sleep } from 'node:timers/promises';
import { ShowrunnerError, messageOf } from '../../support/errors.js';
import { MASK } from '../../support/secrets.js';
import type { EndpointVoice } from '../options.js';
import { forRealtime, isRealtime, isRetired } from './models.js';
import { refusalOf, type Refusal, type Speech } from './refusal.js';

const ATTEMPTS = 5;
const TIME_LIMIT_MS = 60_000;
const LONGEST_PAUSE_MS = 60_000;
/** How a server says that it has no such model or route. */
const GONE = [404, 410];

async function requestSpeech(
  url: URL,
  { model, voice, speed, instructions, apiKey }: EndpointVoice,
  input: string,
  signal: AbortSignal,
): Promise<Speech | Refusal> {
  const response = await fetch(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      ...(apiKey && { authorization: `Bearer ${apiKey}` }),
    },
    body: JSON.stringify({ model, voice, input, speed, instructions, response_format: 'wav' }),
    signal,
  });
  if (response.ok) return { audio: new Uint8Array(await response.arrayBuffer()) };
  return refusalOf(response.status, response.headers, await response.text());
}

/** Asks the API that the model belongs to. Rate limits and outages are waited out. */
async function ask(
  options: EndpointVoice,
  text: string,
  signal: AbortSignal,
): Promise<Speech | Refusal> {
  const [route, request] = isRealtime(options)
    ? ['/realtime', (await import('./realtime.js')).requestRealtime]
    : ['/audio/speech', requestSpeech];
  const url = new URL(options.url);
  url.pathname = url.pathname.replace(/(\/audio\/speech|\/realtime)?\/*$/, route);
  for (let attempt = 1; ; attempt++) {
    signal.throwIfAborted();
    const limited = AbortSignal.any([signal, AbortSignal.timeout(TIME_LIMIT_MS)]);
    let answer: Speech | Refusal;
    try {
      answer = await request(url, options, text, limited);
    } catch (error) {
      answer = { reason: messageOf((error as Error).cause ?? error), passing: true };
    }
    signal.throwIfAborted();
    if ('audio' in answer) return answer;
    const pause = answer.retryInMs ?? 250 * 2 ** attempt;
    if (!answer.passing || attempt === ATTEMPTS || pause > LONGEST_PAUSE_MS) {
      const why = options.apiKey ? answer.reason.replaceAll(options.apiKey, MASK) : answer.reason;
      const tries = attempt > 1 ? ` in ${attempt} tries` : '';
      const reason = `${url.origin}${url.pathname} did not speak "${text}"${tries}: ${why.slice(0, 500)}`;
      return { ...answer, reason };
    }
    await sleep(pause, undefined, { signal });
  }
}

/** Has OpenAI's API, or one like it, speak `text`. */
export async function speakByEndpoint(
  options: EndpointVoice,
  text: string,
  { signal, warn }: { signal: AbortSignal; warn(message: string): void },
): Promise<Speech> {
  const answer = await ask(options, text, signal);
  if ('audio' in answer) return answer;
  // A gateway in front of OpenAI loses the retired models along with it.
  if (isRetired(options) && GONE.includes(answer.status ?? 0)) {
    const successor = forRealtime(options, warn);
    const second = await ask(successor, text, signal);
    if ('audio' in second) {
      warn(
        `The voice's server has no ${options.model}, so ${successor.model} speaks. Set voice.model to it.`,
      );
      return second;
    }
  }
  throw new ShowrunnerError('VOICE_FAILED', answer.reason);
}
