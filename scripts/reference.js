import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

const NOTICE = '<!-- Generated from the schemas by `npm run docs`. Edit those, not this page. -->';

/** @param {string[]} heads @param {string[][]} rows @returns {string} */
function table(heads, rows) {
  return [heads, heads.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

/** The keys of a step's long form, read from its JSON Schema. @param {any} schema @returns {string[]} */
function keysOf(schema) {
  const long = (schema.anyOf ?? [schema]).findLast((branch) => branch.properties);
  return Object.keys(long?.properties ?? {}).map(
    (key) => `\`${key}\`${long.required?.includes(key) ? ' (required)' : ''}`,
  );
}

/** @returns {Promise<string>} */
async function stepsPage() {
  const { STEPS } = await import('../dist/demo/steps.js');
  const { demoJsonSchema } = await import('../dist/demo/json-schema.js');
  const { STEP_TIMEOUT_MS } = await import('../dist/demo/pacing.js');
  const { LIMITS } = await import('../dist/demo/limits.js');
  const schema = demoJsonSchema();
  const steps = schema.definitions.step.anyOf.map(({ properties }) => {
    const [[kind, value]] = Object.entries(properties);
    const keys = keysOf(value);
    const examples = STEPS[kind].examples.map((example) => `- ${kind}: ${example}`).join('\n');
    const options = keys.length > 0 ? `\n\nKeys: ${keys.join(', ')}.` : '';
    return `### ${kind}\n\n${STEPS[kind].summary}${options}\n\n\`\`\`yaml\n${examples}\n\`\`\``;
  });
  const keys = Object.entries(schema.properties).map(([key, value]) => [
    `\`${key}\``,
    value.description,
  ]);
  return `${NOTICE}

# Demo files and steps

A demo is a YAML file in \`demos/\`. It is data: no step runs JavaScript or a shell.

\`\`\`yaml
version: 1
title: Publish a post
start_at: /posts
seed: blog
now: 2026-03-02T10:00:00Z
setup:
  - goto: /login
  - fill: { target: { label: Email }, text: '\${seed.alice.email}' }
  - fill: { target: { label: Password }, text: '\${env.DEMO_PASSWORD}' }
  - press: Enter
steps:
  - subtitle: Let's write the launch post.
  - click: new-post
  - type: { target: { label: Title }, text: We have launched }
  - expect: { text: Draft saved }
\`\`\`

${table(['Key', 'Meaning'], keys)}

With a base URL, a full \`start_at\` moves to it, and so does each \`goto\` on the same origin.

## Values

${table(
  ['Written', 'Gives'],
  [
    [
      '`${seed.SYMBOL.COLUMN}`',
      'A value from the [cast](seeding.md). It is encoded in the query of a URL, and bound in `sql`.',
    ],
    [
      '`${env.DEMO_NAME}`',
      'A variable with that prefix. Its value is a [secret](security.md#secrets).',
    ],
    [
      '`${demo.run_id}`',
      'Five digits that differ in each run: for a name or a code that the app would otherwise refuse or list twice.',
    ],
    ['`$${`', 'A literal `${`. Any other `${...}` is plain text.'],
  ],
)}

Text means what was typed: \`007\`, \`1.10\` and \`No\` need no quotes. Quote text that holds \`: \` or \` #\`, and inside \`{ }\` also text that holds a comma or \`\${...}\`.

## Steps

Pacing is automatic: the cursor travels before it acts, an action waits for the page to settle, and a subtitle stays until it could be read.

A step that takes a [target](targets.md) also takes \`{ target: TARGET, ...options }\`. It waits up to ${STEP_TIMEOUT_MS / 1000} s for its target or its expectation; \`timeout\` changes that, in milliseconds. Only \`blur\` waits for nothing. \`offset\` is \`[x, y]\` from the element's top left corner.

${steps.join('\n\n')}

## Limits

${table(
  ['What', 'At most'],
  [
    ['File size', `${LIMITS.fileBytes / 2 ** 20} MB`],
    ['Steps, in each of `setup` and `steps`', `${LIMITS.steps}`],
    ['Levels of nesting', `${LIMITS.nesting}`],
    ['Values, with YAML aliases written out', `${LIMITS.values}`],
    ['One `wait` or `timeout`', `${LIMITS.waitMs / 60_000} minutes`],
    ['Video length', `${LIMITS.videoMs / 60_000} minutes`],
    [
      'A side of the viewport',
      `${LIMITS.viewport.max} pixels, and at least ${LIMITS.viewport.min}`,
    ],
  ],
)}
`;
}

/** @param {any} schema @returns {string} */
function typeOf(schema) {
  if (schema.enum) return schema.enum.map((value) => `\`${value}\``).join(', ');
  if (!schema.anyOf) return [schema.type].flat().join(' or ');
  return schema.anyOf.map(typeOf).join(' or ');
}

/** @returns {Promise<string>} */
async function toolsPage() {
  const { TOOLS, inputSchemaOf } = await import('../dist/tools/index.js');
  const tools = TOOLS.map((tool) => {
    const { properties = {}, required = [] } = inputSchemaOf(tool);
    const rows = Object.entries(properties).map(([name, schema]) => [
      `\`${name}\`${required.includes(name) ? ' (required)' : ''}`,
      typeOf(schema),
      schema.description ?? '',
    ]);
    const [summary, ...details] = tool.description.split('\n');
    const parts = [
      `## ${tool.name}`,
      summary,
      details.length > 0 && `\`\`\`text\n${details.join('\n')}\n\`\`\``,
      rows.length > 0 && table(['Argument', 'Type', 'Meaning'], rows),
    ];
    return parts.filter(Boolean).join('\n\n');
  });
  return `${NOTICE}

# MCP tools

The tools as an agent reads them. Replies are text, and whatever the agent can put right is an \`isError\` reply. [Authoring](authoring.md) shows how they fit together.

${tools.join('\n\n')}
`;
}

/** docs/in-app.md is written by hand, but for its table of limits. @returns {Promise<string>} */
async function inAppPage() {
  const { LIMITS } = await import('../dist/player/limits.js');
  const outcomes = {
    ask: 'pauses for the viewer to do it',
    skip: 'left out',
    stop: 'stops the demo',
  };
  const rows = Object.values(LIMITS).map(({ steps, then, reason }) => [
    steps,
    outcomes[then],
    reason,
  ]);
  const page = await readFile(new URL('../docs/in-app.md', import.meta.url), 'utf8');
  return page.replace(
    /(<!-- Generated from src\/player\/limits\.ts.*-->\n\n)(\|.*\n)+/,
    (_old, notice) => `${notice}${table(['Step', 'In the player', 'Why'], rows)}\n`,
  );
}

/**
 * The generated pages, by their paths. Reads dist/, so compile first.
 * @returns {Promise<Map<string, string>>}
 */
export async function referencePages() {
  const pages = new Map();
  for (const [name, text] of [
    ['steps', await stepsPage()],
    ['tools', await toolsPage()],
    ['in-app', await inAppPage()],
  ]) {
    const file = fileURLToPath(new URL(`../docs/${name}.md`, import.meta.url));
    pages.set(file, await format(text, { ...(await resolveConfig(file)), filepath: file }));
  }
  return pages;
}
