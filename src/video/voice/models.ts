import type { EndpointVoice } from '../options.js';

/** OpenAI's models for `/audio/speech`, which it shuts down on 6 January 2027, and their heir. */
const RETIRED = /^(tts-1|gpt-4o-mini-tts)/;
const SUCCESSOR = 'gpt-realtime-2.1-mini';
/** The voices that the Realtime API lacks, and what speaks in their place. */
const VOICES = new Map([
  ['nova', 'marin'],
  ['onyx', 'cedar'],
  ['fable', 'ballad'],
]);
const FASTEST = 1.5;

export const isRealtime = ({ model }: EndpointVoice): boolean => model.includes('realtime');
export const isRetired = ({ model }: EndpointVoice): boolean => RETIRED.test(model);

/** The nearest that the Realtime API has to what the config asks for. */
export function forRealtime(asked: EndpointVoice, warn: (message: string) => void): EndpointVoice {
  const model = isRetired(asked) ? SUCCESSOR : asked.model;
  const voice = VOICES.get(asked.voice) ?? asked.voice;
  const speed = asked.speed && Math.min(asked.speed, FASTEST);
  if (voice !== asked.voice)
    warn(
      `${model} has no voice "${asked.voice}", so "${voice}" speaks. Set voice.voice to choose.`,
    );
  if (speed !== asked.speed)
    warn(`${model} speaks at a speed of ${FASTEST} at most. Lower voice.speed.`);
  return { ...asked, model, voice, speed };
}

/** What will really speak. Other servers have models of the retired names too, and keep them. */
export function chooseModel(asked: EndpointVoice, warn: (message: string) => void): EndpointVoice {
  const atOpenAi = /(^|\.)api\.openai\.com$/.test(new URL(asked.url).hostname);
  return isRealtime(asked) || (atOpenAi && isRetired(asked)) ? forRealtime(asked, warn) : asked;
}
