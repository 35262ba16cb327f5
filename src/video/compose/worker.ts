import { parentPort, workerData } from 'node:worker_threads';
import { timings } from '../../support/timings.js';
import { planVideo, type VideoRequest } from '../plan.js';
import { Composer } from './composer.js';
import type { FromComposer, ToComposer } from './messages.js';

const send = (message: FromComposer): void => parentPort?.postMessage(message);
let written = (): void => {};

const composer = new Composer(planVideo(workerData as VideoRequest), {
  write(frame, bytes) {
    send({ kind: 'frame', frame, bytes });
    return new Promise((resolve) => (written = resolve));
  },
  onProgress: (doneMs) => send({ kind: 'progress', doneMs }),
});

// Whatever is thrown here ends the thread, and reaches its owner as an error event.
parentPort?.on('message', async (message: ToComposer) => {
  if (message.kind === 'written') return written();
  if (message.kind === 'stop') {
    composer.stop();
    return parentPort?.close();
  }
  for (const event of message.events) composer.add(event);
  if (message.kind === 'reach') return composer.reach(message.time);
  send({ kind: 'composed', composed: await composer.finish(message.time), timings });
});
