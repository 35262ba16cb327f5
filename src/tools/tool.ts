import type { z } from 'zod';
import type { DraftEditor } from '../director/draft/editor.js';
import type * as Director from '../director/for-agents.js';
import type { Progress } from '../director/jobs.js';
import type { Session } from '../director/session.js';

export interface Reply {
  text: string;
  image?: { data: Buffer; mimeType: string };
  /** Something that the agent can put right. */
  isError?: boolean;
}

export interface Call {
  director: typeof Director;
  session: Session<Reply>;
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

/** MCP's four hints, for each kind of tool that we have. The app is outside our closed world. */
export const EFFECTS = {
  reads: { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false },
  looks: { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: true },
  /** Adds to the draft, and leaves the app's data alone. */
  narrates: {
    readOnlyHint: false,
    destructiveHint: false,
    idempotentHint: false,
    openWorldHint: false,
  },
  navigates: {
    readOnlyHint: false,
    destructiveHint: false,
    idempotentHint: false,
    openWorldHint: true,
  },
  /** May delete or replace rows or files of the project. */
  writes: {
    readOnlyHint: false,
    destructiveHint: true,
    idempotentHint: false,
    openWorldHint: false,
  },
  /** Does in the app whatever a person could, deleting included. */
  acts: { readOnlyHint: false, destructiveHint: true, idempotentHint: false, openWorldHint: true },
} as const;

export interface Tool<Input extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  effect: keyof typeof EFFECTS;
  input: Input;
  run(args: z.output<Input>, call: Call): Promise<Reply | string>;
}

export function defineTool<Input extends z.ZodObject>(tool: Tool<Input>): Tool {
  return tool;
}

/** A tool that waits its turn at the draft. One that only reads may run beside a job. */
export function defineEditorTool<Input extends z.ZodObject>(
  tool: Omit<Tool<Input>, 'run'> & {
    run(args: z.output<Input>, editor: DraftEditor, call: Call): Promise<Reply | string>;
  },
): Tool {
  const readsOnly = tool.effect === 'reads';
  return defineTool({
    ...tool,
    run: (args, call) =>
      call.session.direct((editor) => tool.run(args, editor, call), {
        signal: call.signal,
        readsOnly,
      }),
  });
}

/** The parts of a reply that have something to say, a line or a paragraph each. */
export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n');
}
