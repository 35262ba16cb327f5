import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { findFfmpeg, packagedFfmpeg } from '../../src/video/ffmpeg.js';
import { makeProject } from '../support/cli.js';
import { serveSite, type Site } from '../support/site.js';
import { useFilming, type Script } from './film.js';
import { coloursAt, keyframesOf, loudness, probe } from './frames.js';

const film = useFilming();
const speak = (script: Partial<Script>) =>
  film({ pages: { '/': 'Page' }, video: { fps: 5 }, steps: [{ subtitle: 'Hello' }], ...script });
const TONE = execFileSync('ffmpeg', [
  '-v',
  'error',
  '-f',
  'lavfi',
  '-i',
  'sine=d=4:r=24000',
  '-f',
  'wav',
  '-',
]);

/** When each caption starts, in milliseconds. */
function startsIn(vtt: string): number[] {
  return Array.from(
    readFileSync(vtt, 'utf8').matchAll(/^00:00:(\S+) -->/gm),
    ([, time]) => Number(time) * 1000,
  );
}

let api: Site | undefined;
afterEach(async () => {
  vi.unstubAllEnvs();
  await api?.close();
  api = undefined;
});

type Refusal = [status: number, error: object, headers?: Record<string, string>];

/** A speech API that gives these refusals first, and then four seconds of tone for any text. */
async function serveSpeech(...refusals: Refusal[]) {
  const requests: { body: unknown; authorization?: string; at: number }[] = [];
  const speech: RequestListener = async (request, response) => {
    requests.push({
      body: await json(request),
      authorization: request.headers.authorization,
      at: Date.now(),
    });
    const [status, error, headers] = refusals.shift() ?? [];
    if (!status) return response.writeHead(200, { 'content-type': 'audio/wav' }).end(TONE);
    response
      .writeHead(status, { 'content-type': 'application/json', ...headers })
      .end(JSON.stringify({ error }));
  };
  api = await serveSite({ '/v1/audio/speech': speech });
  return { requests, voice: { url: `${api.url}/v1`, apiKey: 'sk-test-key' } };
}

it('sounds each click and key when it is seen, in a video that can be sought in', async () => {
  const { video, durationMs } = await speak({
    pages: {
      '/': `<input id=f oninput="document.body.style.background = value.length < 3 ? '' : 'black'">`,
    },
    video: { fps: 10, sounds: true },
    steps: [{ type: { target: '#f', text: 'abc', per_char_ms: 300 } }, { wait: 2000 }],
  });
  const peaks = loudness(video);
  const starts = peaks.flatMap((peak, ms) =>
    peak > 150 && peaks.slice(Math.max(0, ms - 40), ms).every((other) => other <= 150) ? ms : [],
  );
  // The button goes down and comes up, and then there are three keys.
  expect(starts).toHaveLength(5);
  const darkAt = 100 * coloursAt(video, 600, 20).findIndex(([red]) => red < 50);
  expect(Math.abs(darkAt - 50 - starts[4]!)).toBeLessThan(100);
  expect(keyframesOf(video)).toEqual(
    Array.from({ length: Math.ceil(durationMs / 2000) }, (_, index) => 2 * index),
  );
});

describe('a local command', () => {
  it.each([
    ['mp4', 'aac', findFfmpeg().path],
    ['webm', 'opus', packagedFfmpeg()],
  ])(
    'speaks each subtitle as it appears, in %s, and no text is run',
    async (format, codec, binary) => {
      vi.stubEnv('SHOWRUNNER_FFMPEG', binary ?? 'none is packaged');
      const folder = makeProject();
      const { video, captions } = await speak({
        output: path.join(folder, `demo.${format}`),
        voice: { command: 'espeak-ng', voice: 'en-gb' },
        steps: [{ wait: 500 }, { subtitle: `--help $(touch ${folder}/ran)` }, { subtitle: '🎉' }],
      });
      const start = loudness(video).findIndex((peak) => peak > 500);
      expect(probe(video).audio?.codec_name).toBe(codec);
      expect(Math.abs(start - startsIn(captions.vtt)[0]!)).toBeLessThan(150);
      expect(existsSync(path.join(folder, 'ran'))).toBe(false);
    },
  );

  it.each([
    [{ command: ['no-such-voice', '{output}'] }, 'VOICE_FAILED', '"no-such-voice" was not found'],
    [{ command: 'espeak-ng', voice: 'xyzzy' }, 'VOICE_FAILED', 'could not speak "Hello"'],
    [{ command: ['true', '{output}'] }, 'VOICE_FAILED', 'gave no audio'],
  ])('reports the failure of %j', (voice, code, message) =>
    expect(speak({ voice })).rejects.toMatchObject({
      code,
      message: expect.stringContaining(message),
    }),
  );
});

describe('a speech endpoint', () => {
  it('stretches the pacing to the speech, and asks once for each text and voice', async () => {
    const { requests, voice } = await serveSpeech();
    const script = {
      voice,
      cacheDir: makeProject(),
      steps: [{ subtitle: 'One' }, { subtitle: 'Two' }],
    };
    const { video, captions, durationMs } = await speak(script);
    const [one = 0, two = 0] = startsIn(captions.vtt);
    expect(two - one).toBeGreaterThanOrEqual(4000);
    expect(durationMs - two).toBeGreaterThanOrEqual(4000);
    expect(loudness(video).filter((peak) => peak > 500).length).toBeGreaterThan(7800);
    expect(requests[0]).toMatchObject({
      authorization: 'Bearer sk-test-key',
      body: { model: 'tts-1', voice: 'alloy', input: 'One', response_format: 'wav' },
    });
    await speak({ ...script, steps: [{ subtitle: 'Two' }] });
    expect(requests).toHaveLength(2);
    await speak({ ...script, steps: [{ subtitle: 'Two' }], voice: { ...voice, voice: 'nova' } });
    expect(requests).toHaveLength(3);
  });

  it('waits out a rate limit and an outage', async () => {
    const limit = { message: 'Rate limit reached', code: 'rate_limit_exceeded' };
    const { requests, voice } = await serveSpeech(
      [429, limit, { 'retry-after': '1' }],
      [503, {}, { 'retry-after-ms': '10' }],
    );
    expect(probe((await speak({ voice })).video).audio).toBeDefined();
    expect(requests).toHaveLength(3);
    expect(requests[1]!.at - requests[0]!.at).toBeGreaterThanOrEqual(990);
  });

  it.each<[Refusal, string]>([
    [
      [401, { message: 'Incorrect API key provided: sk-test-key' }],
      '401 Incorrect API key provided: ••••••',
    ],
    [[429, { message: 'No credit left', code: 'insufficient_quota' }], '429 No credit left'],
  ])('gives up at once on %j, and keeps the key to itself', async (refusal, message) => {
    const { requests, voice } = await serveSpeech(refusal);
    const failure = { code: 'VOICE_FAILED', message: expect.stringContaining(message) };
    await expect(
      speak({ voice, steps: [{ subtitle: 'One' }, { subtitle: 'Two' }] }),
    ).rejects.toMatchObject(failure);
    expect(requests).toHaveLength(1);
  });
});
