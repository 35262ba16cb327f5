import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { BINARY } from './cli.js';

export interface Answer {
  text: string;
  isError: boolean;
  image?: Buffer;
}

export interface Agent {
  client: Client;
  /** What the client could not read as protocol. */
  protocolErrors: Error[];
  call(name: string, args?: object): Promise<Answer>;
  /** The reply's text; throws if the tool reports an error. */
  ok(name: string, args?: object): Promise<string>;
  /** The reply's text; throws unless the tool reports an error. */
  refused(name: string, args?: object): Promise<string>;
  /** Like `call`, and waits out the job that a long call turns into. */
  finish(name: string, args?: object): Promise<Answer>;
  close(): Promise<void>;
}

export async function agentOn(transport: Transport): Promise<Agent> {
  const client = new Client({ name: 'test', version: '1' });
  const protocolErrors: Error[] = [];
  client.onerror = (error) => protocolErrors.push(error);
  await client.connect(transport);

  async function call(name: string, args: object = {}): Promise<Answer> {
    const request = { name, arguments: args as Record<string, unknown> };
    const result = (await client.callTool(request, undefined, {
      timeout: 120_000,
    })) as CallToolResult;
    const image = result.content.find((part) => part.type === 'image');
    return {
      text: result.content.flatMap((part) => (part.type === 'text' ? part.text : [])).join('\n'),
      isError: result.isError ?? false,
      image: image && Buffer.from(image.data, 'base64'),
    };
  }
  const expecting = (isError: boolean) => async (name: string, args?: object) => {
    const answer = await call(name, args);
    if (answer.isError !== isError) throw new Error(`${name} answered otherwise:\n${answer.text}`);
    return answer.text;
  };
  return {
    client,
    protocolErrors,
    call,
    ok: expecting(false),
    refused: expecting(true),
    async finish(name, args) {
      let answer = await call(name, args);
      for (let job; (job = jobIn(answer.text));) answer = await call('demo_status', { job });
      return answer;
    },
    close: () => client.close(),
  };
}

/** An MCP client of the built binary, over stdio. */
export async function startAgent(
  args: string[],
  env: Record<string, string> = {},
): Promise<Agent & { pid: number }> {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [BINARY, 'mcp', '--headless', ...args],
    env: { ...(process.env as Record<string, string>), ...env },
    stderr: 'ignore',
  });
  return { ...(await agentOn(transport)), pid: transport.pid ?? 0 };
}

export function jobIn(text: string): string | undefined {
  return /still running.*"job": "([^"]+)"/.exec(text)?.[1];
}

/** The ref on the first line of a snapshot that matches. */
export function refOf(snapshot: string, line: RegExp): { ref: string } {
  const ref = snapshot
    .split('\n')
    .filter((text) => line.test(text))
    .map((text) => /\bref=(\w+)/.exec(text)?.[1])
    .find(Boolean);
  if (!ref) throw new Error(`No ref for ${line} in:\n${snapshot}`);
  return { ref };
}
