import { runCli } from '../support/cli.js';
import type { Agent } from '../support/mcp.js';

export interface Schema {
  type?: string | string[];
  enum?: unknown[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}

export interface CommandSurface {
  /** `<>` is required, `[]` is optional, and `...` takes several. */
  operands: string[];
  /** Each spelling of each flag, followed by `<>` where it takes a value. */
  flags: string[];
}

/** A command as its `--help` gives it. */
export async function commandSurface(name: string): Promise<CommandSurface> {
  const { stdout } = await runCli([name, '--help']);
  const usage = stdout.split('\n')[0]!.replace('[options]', '');
  const operands = [...usage.matchAll(/([<[])[^>\]]*?(\.\.\.)?([>\]])/g)].map((match) =>
    match.slice(1).join(''),
  );
  const flags = [...stdout.matchAll(/^ {2}(-[\w-]+(?:, -[\w-]+)*)( <)?/gm)].flatMap(
    ([, spellings, value]) => spellings!.split(', ').map((flag) => (value ? `${flag} <>` : flag)),
  );
  return { operands, flags };
}

/** One line for each kind of value that a schema takes, such as `format: "gif"` or `ms: number`. */
function accepted(schema: Schema, at: string): string[] {
  if (schema.anyOf) return schema.anyOf.flatMap((option) => accepted(option, at));
  const kinds = schema.enum?.map((value) => JSON.stringify(value)) ?? [schema.type ?? 'any'].flat();
  return [
    ...kinds.map((kind) => `${at}: ${kind}`),
    ...(schema.items ? accepted(schema.items, `${at}[]`) : []),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) =>
      accepted(inner, `${at}.${key}`),
    ),
  ];
}

export type Callables = Record<string, { accepts: string[]; requires: string[] }>;

export async function toolSurface({ client }: Agent): Promise<Callables> {
  const { tools } = await client.listTools();
  return Object.fromEntries(
    tools.map(({ name, inputSchema }) => {
      const { properties = {}, required = [] } = inputSchema as Schema;
      const accepts = Object.entries(properties).flatMap(([key, schema]) => accepted(schema, key));
      return [name, { accepts, requires: required }];
    }),
  );
}

export async function promptSurface({ client }: Agent): Promise<Callables> {
  const { prompts } = await client.listPrompts();
  return Object.fromEntries(
    prompts.map(({ name, arguments: all = [] }) => [
      name,
      {
        accepts: all.map((argument) => argument.name),
        requires: all.filter((argument) => argument.required).map((argument) => argument.name),
      },
    ]),
  );
}
