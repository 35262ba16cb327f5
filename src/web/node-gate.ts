import type { IncomingMessage, ServerResponse } from 'node:http';
import { RequestError, getRequestListener } from '@hono/node-server';
import { openGate, type GateOptions } from './gate.js';

export type NodeGate = (
  request: IncomingMessage,
  response: ServerResponse,
  mount: string,
) => Promise<void>;

/** The app's own body parser may have read a form already. `rawBody` hands it to the adapter again. */
function restoreForm(request: IncomingMessage & { body?: unknown; rawBody?: Buffer }): void {
  if (!request.readableEnded || typeof request.body !== 'object') return;
  request.rawBody ??= Buffer.from(String(new URLSearchParams({ ...request.body })));
}

/** The gate, for Node's own requests and responses. */
export function openNodeGate(options: GateOptions): NodeGate {
  const gate = openGate(options);
  return (incoming, outgoing, mount) => {
    restoreForm(incoming);
    const arrival = { mount, peer: incoming.socket.remoteAddress };
    const listener = getRequestListener((request) => gate(request, arrival), {
      overrideGlobalObjects: false,
      errorHandler(error) {
        // The adapter's own complaint, about a Host or a URL that it cannot read.
        if (error instanceof RequestError) return new Response(error.message, { status: 400 });
        console.error(error);
        return new Response(null, { status: 500 });
      },
    });
    return listener(incoming, outgoing);
  };
}
