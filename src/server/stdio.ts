import { Writable } from 'node:stream';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { reserveStdout } from '../support/stdout.js';
import { onShutdown, shutDown } from '../support/shutdown.js';
import { standaloneServer, type ServerOptions } from './create.js';

/** Serves one client on stdin and stdout, until it goes away. */
export async function serveStdio(options: ServerOptions): Promise<void> {
  const write = reserveStdout();
  const protocol = new Writable({
    write: (chunk: Buffer, _encoding, done) => void write(chunk).then(() => done()),
  });
  const server = standaloneServer(options);
  onShutdown(() => server.close());
  process.stdin.on('end', () => void shutDown(0)).on('close', () => void shutDown(0));
  process.stdout.on('error', () => void shutDown(0));
  await server.connect(new StdioServerTransport(process.stdin, protocol));
}
