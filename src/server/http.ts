import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { Workspace } from '../director/workspace.js';
import { ShowrunnerError, messageOf } from '../support/errors.js';
import { onShutdown } from '../support/shutdown.js';
import type { ServerOptions } from './create.js';
import { serverFor, type ShowrunnerServer } from './server.js';

/** Few clients say goodbye. One that is silent this long loses its page; its draft stays on disk. */
const ABANDONED_MS = 60 * 60_000;
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

interface Client {
  server: ShowrunnerServer;
  transport: StreamableHTTPServerTransport;
  timer: NodeJS.Timeout;
}

function refuse(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { 'content-type': 'application/json' });
  response.end(JSON.stringify({ jsonrpc: '2.0', id: null, error: { code: -32000, message } }));
}

/** Host stops DNS rebinding. Origin stops a page in the user's browser, even one served from another local port. */
function isTrusted({ headers: { host = '', origin } }: IncomingMessage, port: number): boolean {
  if (!LOOPBACK.test(host)) return false;
  if (origin === undefined) return true;
  const from = URL.canParse(origin) ? new URL(origin) : undefined;
  return from !== undefined && LOOPBACK.test(from.host) && Number(from.port || 80) === port;
}

/** Serves Streamable HTTP on loopback, with a draft for each client. Answers with the endpoint's URL. */
export async function serveHttp(
  wantedPort: number,
  { headless, ...project }: ServerOptions,
): Promise<string> {
  const workspace = new Workspace(project);
  const clients = new Map<string, Client>();

  async function welcome(): Promise<StreamableHTTPServerTransport> {
    const server = serverFor(workspace, headless);
    const leave = async (id: string): Promise<void> => {
      clearTimeout(clients.get(id)?.timer);
      clients.delete(id);
      await server.close().catch((error: unknown) => console.error(messageOf(error)));
    };
    const transport: StreamableHTTPServerTransport = new StreamableHTTPServerTransport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized(id) {
        clients.set(id, {
          server,
          transport,
          timer: setTimeout(() => void leave(id), ABANDONED_MS),
        });
      },
      onsessionclosed: leave,
    });
    await server.connect(transport);
    return transport;
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!isTrusted(request, port()))
      return refuse(response, 403, 'Only local MCP clients are served.');
    if (!/^\/(mcp\/?)?(\?|$)/.test(request.url ?? ''))
      return refuse(response, 404, 'The endpoint is /mcp.');
    const id = request.headers['mcp-session-id'];
    if (typeof id === 'string') {
      const client = clients.get(id);
      if (!client) return refuse(response, 404, 'This session has ended. Initialize a new one.');
      client.timer.refresh();
      return client.transport.handleRequest(request, response);
    }
    const transport = await welcome();
    await transport.handleRequest(request, response);
    if (transport.sessionId === undefined) await transport.close();
  }

  const listener = createServer((request, response) => {
    handle(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else refuse(response, 500, messageOf(error));
    });
  });
  const port = (): number => (listener.address() as AddressInfo).port;
  await once(listener.listen(wantedPort, '127.0.0.1'), 'listening').catch((cause: unknown) => {
    const message = `Cannot listen on port ${wantedPort}: ${messageOf(cause)}. Choose another.`;
    throw new ShowrunnerError('USAGE', message, { cause });
  });
  onShutdown(async () => {
    await Promise.all([
      ...[...clients.values()].map(({ server }) => server.close()),
      workspace.close(),
    ]);
  });
  return `http://127.0.0.1:${port()}/mcp`;
}
