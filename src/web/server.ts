import { once } from 'node:events';
import { createServer } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import type { Project } from '../project/project.js';
import { ShowrunnerError, messageOf, systemCode } from '../support/errors.js';
import { isLoopback } from './access.js';
import { openNodeGate } from './node-gate.js';

export interface ServerOptions {
  host: string;
  /** 0 takes a free one. */
  port: number;
  accessToken?: string;
}

export interface LibraryServer {
  url: string;
  close(): Promise<void>;
}

/** The library on a port of its own, beside the app. */
export async function serveLibrary(
  project: Project,
  { host, port, accessToken }: ServerOptions,
): Promise<LibraryServer> {
  if (!isLoopback(host) && !accessToken) {
    throw new ShowrunnerError(
      'USAGE',
      `On ${host}, other machines could run seeds on your database. Set an access token in SHOWRUNNER_ACCESS_TOKEN, or leave out --host.`,
    );
  }
  const gate = openNodeGate({ project, accessToken });
  const server = createServer((request, response) => void gate(request, response, ''));
  await once(server.listen(port, host), 'listening').catch((cause: unknown) => {
    const message =
      systemCode(cause) === 'EADDRINUSE'
        ? `Port ${port} is in use. Stop what is using it, or pass another --port.`
        : `Cannot listen on ${host}, port ${port}: ${messageOf(cause)}`;
    throw new ShowrunnerError('USAGE', message, { cause });
  });
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
