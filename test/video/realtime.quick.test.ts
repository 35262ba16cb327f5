import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { WebSocketServer, type WebSocket } from 'ws';
import { z } from 'zod';
import { FfmpegRunner } from '../../src/video/encode/run.js';
import { findFfmpeg } from '../../src/video/ffmpeg.js';
import { voiceSchema, type EndpointVoice } from '../../src/video/options.js';
import { chooseModel } from '../../src/video/voice/models.js';
import { Narrator } from '../../src/video/voice/narrator.js';
import { makeProject, removeProjects } from '../support/cli.js';

afterAll(removeProjects);

const MODEL = 'gpt-realtime-2.1-mini';
const modalities = z.tuple([z.literal('audio')]);
/** What OpenAI's reference allows of the two events that are used. */
const clientEvent = z.union([
  z.strictObject({
    type: z.literal('session.update'),
    session: z.strictObject({
      type: z.literal('realtime'),
      output_modalities: modalities,
      audio: z.strictObject({
        output: z.strictObject({
          format: z.strictObject({ type: z.literal('audio/pcm'), rate: z.literal(24_000) }),
          voice: z.enum('alloy ash ballad coral echo sage shimmer verse marin cedar'.split(' ')),
          speed: z.number().min(0.25).max(1.5).optional(),
        }),
      }),
    }),
  }),
  z.strictObject({
    type: z.literal('response.create'),
    response: z.strictObject({
      conversation: z.enum(['auto', 'none']),
      output_modalities: modalities,
      instructions: z.string(),
      input: z.tuple([
        z.strictObject({
          type: z.literal('message'),
          role: z.literal('user'),
          content: z.tuple([z.strictObject({ type: z.literal('input_text'), text: z.string() })]),
        }),
      ]),
    }),
  }),
]);

type Reply = (socket: WebSocket, text: string) => void;
const send = (socket: WebSocket, event: object): void => socket.send(JSON.stringify(event));
const done = (status: string, details?: object): object => ({
  type: 'response.done',
  response: { status, status_details: details },
});

/** One and a half seconds, in three pieces. */
const saying =
  (transcript?: string): Reply =>
  (socket, text) => {
    const delta = Buffer.alloc(24_000, 9).toString('base64');
    for (let piece = 0; piece < 3; piece++)
      send(socket, { type: 'response.output_audio.delta', delta });
    send(socket, { type: 'response.output_audio_transcript.done', transcript: transcript ?? text });
    send(socket, done('completed'));
  };

/** The Realtime API on loopback, with no `/audio/speech`. It gives `replies` first, then reads aloud. */
async function serve(...replies: Reply[]) {
  const sessions: { url?: string; events: unknown[] }[] = [];
  const server = createServer((_, response) => response.writeHead(404).end()).listen(
    0,
    '127.0.0.1',
  );
  const sockets = new WebSocketServer({
    server,
    path: '/v1/realtime',
    verifyClient: ({ req: { headers } }, accept) => {
      const message = `Incorrect API key provided: ${headers.authorization}`;
      accept(
        headers.authorization === 'Bearer sk-key',
        401,
        JSON.stringify({ error: { message } }),
      );
    },
  });
  sockets.on('connection', (socket, { url }) => {
    const events: unknown[] = [];
    sessions.push({ url, events });
    send(socket, { type: 'session.created' });
    socket.on('message', (data) => {
      const { data: event } = clientEvent.safeParse(JSON.parse(String(data)));
      events.push(event);
      const error = { type: 'invalid_request_error', message: 'Invalid value.' };
      if (!event) send(socket, { type: 'error', error });
      else if (event.type === 'session.update') send(socket, { type: 'session.updated' });
      else (replies.shift() ?? saying())(socket, event.response.input[0].content[0].text);
    });
  });
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
  const cacheDir = makeProject();

  async function speak(text: string, config: object = {}, signal = new AbortController().signal) {
    const warnings: string[] = [];
    const narrator = new Narrator({
      voice: voiceSchema.parse({ url, apiKey: 'sk-key', model: MODEL, ...config }),
      ffmpeg: new FfmpegRunner(findFfmpeg().path, makeProject(), signal),
      cacheDir,
      signal,
      warn: (message) => warnings.push(message),
    });
    return { ms: Math.round((await narrator.clipFor(text)).durationMs), warnings };
  }
  return { sessions, speak };
}

describe('the Realtime API', () => {
  it('reads a subtitle aloud, with the voice, speed and manner of the config', async () => {
    const { sessions, speak } = await serve(saying('Its here now'));
    const config = { voice: 'cedar', speed: 1.2, instructions: 'Calmly.' };
    expect(await speak('It’s here, now!', config)).toEqual({ ms: 1500, warnings: [] });
    expect(sessions).toMatchObject([
      {
        url: `/v1/realtime?model=${MODEL}`,
        events: [
          { session: { audio: { output: { voice: 'cedar', speed: 1.2 } } } },
          { response: { instructions: expect.stringMatching(/word for word[^]*Calmly\./) } },
        ],
      },
    ]);
  });

  it('warns of a transcript that differs, also when the line comes from the cache', async () => {
    const { sessions, speak } = await serve(saying('Sure, here it is.'));
    const warnings = [
      expect.stringContaining('says "Sure, here it is." where the subtitle is "Show it"'),
    ];
    expect(await speak('Show it')).toMatchObject({ warnings });
    expect(await speak('Show it')).toMatchObject({ warnings });
    expect(sessions).toHaveLength(1);
  });

  it('takes over from a retired model that a server no longer has', async () => {
    const { speak } = await serve();
    const { ms, warnings } = await speak('Hello', { model: undefined, voice: 'nova', speed: 2 });
    expect(ms).toBe(1500);
    expect(warnings.join('\n')).toMatch(/no voice "nova"[^]*1.5 at most[^]*has no tts-1/);
  });

  it('tries again after a lost connection and a failure of the server', async () => {
    const { sessions, speak } = await serve(
      (socket) => socket.terminate(),
      (socket) => send(socket, done('failed', { error: { type: 'server_error' } })),
    );
    expect((await speak('Hello')).ms).toBe(1500);
    expect(sessions).toHaveLength(3);
  });

  it.each<[object, string]>([
    [{ apiKey: 'sk-wrong' }, '401 Incorrect API key provided: Bearer ••••••\nCheck voice.apiKey'],
    [{ voice: 'nobody' }, '/v1/realtime did not speak "Hello": Invalid value.'],
    [{}, 'the response is incomplete (content_filter)'],
  ])('gives up at once on %j', async (config, message) => {
    const { speak } = await serve((socket) =>
      send(socket, done('incomplete', { reason: 'content_filter' })),
    );
    await expect(speak('Hello', config)).rejects.toMatchObject({
      code: 'VOICE_FAILED',
      message: expect.stringContaining(message),
    });
  });

  it('stops waiting when the recording is cancelled', async () => {
    const recording = new AbortController();
    const { speak } = await serve(() => recording.abort(new Error('Cancelled.')));
    await expect(speak('Hello', {}, recording.signal)).rejects.toThrow('Cancelled.');
  });
});

it.each([
  [{ url: 'https://api.openai.com/v1' }, MODEL],
  [{ url: 'https://eu.api.openai.com/v1', model: 'gpt-4o-mini-tts-2025-12-15' }, MODEL],
  [{ url: 'https://api.openai.com/v1', model: 'gpt-realtime-2.1' }, 'gpt-realtime-2.1'],
  [{ url: 'http://localhost:8880/v1' }, 'tts-1'],
])('%j is spoken by %s', (config, model) => {
  expect(chooseModel(voiceSchema.parse(config) as EndpointVoice, () => {}).model).toBe(model);
});
