import { z } from 'zod';
import { ShowrunnerError, messageOf } from '../support/errors.js';
import { parseOrRefuse } from '../support/validate.js';
import { draftTools } from './draft.js';
import { pageTools } from './page.js';
import { replayTools } from './replay.js';
import { seedTools } from './seed.js';
import { stepTools } from './steps.js';
import { lines, type Call, type Reply, type Tool } from './tool.js';

export const TOOLS: Tool[] = [
  ...seedTools,
  ...draftTools,
  ...pageTools,
  ...stepTools,
  ...replayTools,
];

/** A tool's arguments as JSON Schema, without the keywords that tell an agent nothing. */
export function inputSchemaOf(tool: Tool): z.core.JSONSchema.ObjectSchema {
  const { $schema: _dialect, ...schema } = z.toJSONSchema(tool.input, {
    io: 'input',
    override({ jsonSchema }) {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (typeof jsonSchema.additionalProperties === 'object') {
        delete jsonSchema.properties;
        jsonSchema.additionalProperties = true;
      }
    },
  });
  return { ...schema, type: 'object' };
}

/** Runs a tool. Whatever goes wrong becomes a reply, and no reply holds a secret. */
export async function callTool(
  tool: Tool,
  args: unknown,
  call: Omit<Call, 'director'>,
): Promise<Reply> {
  let reply: Reply;
  try {
    const director = await import('../director/for-agents.js');
    const result = await tool.run(parseOrRefuse(tool.input, args ?? {}), { ...call, director });
    reply = typeof result === 'string' ? { text: result } : result;
  } catch (error) {
    const prefix = error instanceof ShowrunnerError ? '' : 'Unexpected error: ';
    reply = { text: prefix + messageOf(error), isError: true };
  }
  const notes = call.session.takeNotes().map((note) => `Note: ${note}`);
  return { ...reply, text: call.session.redact(lines(reply.text, ...notes)) };
}
