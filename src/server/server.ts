import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import {
  CallToolRequestSchema,
  ErrorCode,
  GetPromptRequestSchema,
  ListPromptsRequestSchema,
  ListResourceTemplatesRequestSchema,
  ListResourcesRequestSchema,
  ListToolsRequestSchema,
  McpError,
  ReadResourceRequestSchema,
  type CallToolResult,
  type ServerNotification,
  type Tool as ListedTool,
} from '@modelcontextprotocol/sdk/types.js';
import { hasDisplay } from '../browser/find.js';
import type { Progress } from '../director/jobs.js';
import { Session } from '../director/session.js';
import type { Workspace } from '../director/workspace.js';
import type { Project } from '../project/project.js';
import { packageVersion } from '../support/paths.js';
import { didYouMean } from '../support/suggest.js';
import { TOOLS, callTool, inputSchemaOf } from '../tools/index.js';
import { EFFECTS, type Reply, type Tool } from '../tools/tool.js';
import { INSTRUCTIONS } from './instructions.js';
import { DIRECT_DEMO, directDemo } from './prompts.js';

/** An MCP server for one client. */
export interface ShowrunnerServer {
  connect(transport: Transport): Promise<void>;
  /** Stops its jobs, closes its page and puts a sandbox's data back. An unsaved draft stays on disk. */
  close(): Promise<void>;
}

function listed(tool: Tool): ListedTool {
  const { name, title, description, effect } = tool;
  const inputSchema = inputSchemaOf(tool) as ListedTool['inputSchema'];
  return { name, title, description, inputSchema, annotations: EFFECTS[effect] };
}

function toResult({ text, image, isError }: Reply): CallToolResult {
  const content: CallToolResult['content'] = [{ type: 'text', text }];
  if (image)
    content.push({ type: 'image', data: image.data.toString('base64'), mimeType: image.mimeType });
  return isError ? { content, isError } : { content };
}

/** The protocol wants each notification's progress to be higher than the last one's. */
function progressSender(
  progressToken: string | number | undefined,
  send: (notification: ServerNotification) => Promise<void>,
): (progress: Progress) => void {
  let progress = 0;
  return ({ fraction, message }) => {
    if (progressToken === undefined) return;
    progress = Math.max(progress + 0.001, Math.min(99, Math.floor(fraction * 100)));
    const params = { progressToken, progress, total: 100, message };
    send({ method: 'notifications/progress', params }).catch(() => {});
  };
}

export function serverFor(workspace: Workspace, headless = !hasDisplay()): ShowrunnerServer {
  const session = new Session<Reply>(workspace, headless);
  const server = new Server(
    { name: 'showrunner', title: 'Showrunner', version: packageVersion() },
    { capabilities: { tools: {}, resources: {}, prompts: {} }, instructions: INSTRUCTIONS },
  );
  const project = (): Promise<Project | undefined> =>
    session.look(async (runtime) => runtime.project).catch(() => undefined);

  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: TOOLS.map(listed) }));
  server.setRequestHandler(
    CallToolRequestSchema,
    async ({ params }, { signal, sendNotification }) => {
      const tool = TOOLS.find(({ name }) => name === params.name);
      if (!tool) {
        const hint = didYouMean(
          params.name,
          TOOLS.map(({ name }) => name),
        );
        return toResult({ text: `There is no tool "${params.name}".${hint}`, isError: true });
      }
      const onProgress = progressSender(params._meta?.progressToken, sendNotification);
      return toResult(await callTool(tool, params.arguments, { session, signal, onProgress }));
    },
  );
  server.setRequestHandler(ListResourcesRequestSchema, async () => ({
    resources: await (await import('./resources.js')).listResources(await project()),
  }));
  server.setRequestHandler(ListResourceTemplatesRequestSchema, () => ({ resourceTemplates: [] }));
  server.setRequestHandler(ReadResourceRequestSchema, async ({ params }) =>
    (await import('./resources.js')).readResource(await project(), params.uri),
  );
  server.setRequestHandler(ListPromptsRequestSchema, () => ({ prompts: [DIRECT_DEMO] }));
  server.setRequestHandler(GetPromptRequestSchema, ({ params }) => {
    if (params.name === DIRECT_DEMO.name) return directDemo(params.arguments);
    throw new McpError(ErrorCode.InvalidParams, `There is no prompt "${params.name}".`);
  });

  let closing: Promise<void> | undefined;
  // The SDK leaves handlers running when a transport closes. A failure surfaces in close().
  server.onclose = () => void (closing ??= session.close()).catch(() => {});
  return {
    connect: (transport) => server.connect(transport),
    async close() {
      await server.close();
      await (closing ??= session.close());
    },
  };
}
