import { parentPort, workerData } from 'node:worker_threads';
import type { Box } from '../../overlay/cues.js';
import { timings } from '../../support/timings.js';
import { planVideo, type VideoRequest } from '../plan.js';
import { Composer, type Outlet } from './composer.js';
import type { FromComposer, ToComposer } from './messages.js';

const send = (message: FromComposer): void => parentPort?.postMessage(message);

/** Frames that may be on their way to the encoder, so that neither waits for the other's slow ones. */
const IN_FLIGHT = 4;
/** Shared with the thread that writes them. The one that was sent longest ago comes first. */
const buffers: Uint8Array[] = [];
let unwritten = 0;
let written = (): void => {};

const outlet: Outlet = {
  async write(frame, source) {
    if (unwritten === IN_FLIGHT) await new Promise<void>((resolve) => (written = resolve));
    const isFree = buffers.length > unwritten++;
    const bytes = isFree ? buffers.shift()! : new Uint8Array(new SharedArrayBuffer(source.length));
    bytes.set(source);
    buffers.push(bytes);
    send({ kind: 'frame', frame, bytes });
  },
  onProgress: (doneMs) => send({ kind: 'progress', doneMs }),
};
const { band, ...request } = workerData as VideoRequest & { band?: Box };
const composer = new Composer(planVideo(request), outlet, band);

// Whatever is thrown here ends the thread, and reaches its owner as an error event.
parentPort?.on('message', async (message: ToComposer) => {
  if (message.kind === 'written') {
    unwritten--;
    return written();
  }
  if (message.kind === 'stop') {
    composer.stop();
    return parentPort?.close();
  }
  for (const event of message.events) composer.add(event);
  if (message.kind === 'reach') return composer.reach(message.time);
  send({ kind: 'composed', composed: await composer.finish(message.time), timings });
});
