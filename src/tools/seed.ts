import { z } from 'zod';
import { nowSchema } from '../demo/time.js';
import { formatProblem } from '../support/problems.js';
import { defineEditorTool, defineTool, lines, type Tool } from './tool.js';

const describe = defineTool({
  name: 'seed_describe',
  title: 'Describe the database',
  description:
    "The tables, the project's commands, the saved seeds and the .dgen language in brief. With table: its columns, references, enum labels and an example line. Call it before writing a seed.",
  effect: 'reads',
  input: z.strictObject({ table: z.string().optional() }),
  run: ({ table }, { director, session }) =>
    session.look((runtime) => director.describeSeeding(runtime, table)),
});

const run = defineEditorTool({
  name: 'seed_run',
  title: 'Run a seed',
  description:
    'Runs a .dgen script in one transaction on a simulated clock, and answers with the cast: the rows bound with as:, which steps read as ${seed.SYMBOL.COLUMN}. Give name or script. The next draft takes it as its seed, so open it with delete_ commands that let it run again.',
  effect: 'writes',
  input: z.strictObject({
    name: z.string().optional().describe('a saved seed'),
    script: z.string().optional(),
    dry_run: z.boolean().optional().describe('run, then roll back'),
    now: nowSchema.optional().describe('ISO time at which the clock starts'),
    save_as: z.string().optional().describe('keep it as demos/seeds/NAME.dgen'),
    overwrite: z.boolean().optional(),
  }),
  async run({ dry_run, save_as, ...rest }, editor, { director, onProgress }) {
    const result = await director.runDraftSeed(editor, {
      ...rest,
      dryRun: dry_run,
      saveAs: save_as,
      onProgress: (fraction) => onProgress({ fraction, message: 'Seeding' }),
    });
    const { formatCast } = await import('../seed/report.js');
    return lines(formatCast(result), ...result.warnings.slice(0, 10).map(formatProblem));
  },
});

const query = defineEditorTool({
  name: 'seed_query',
  title: 'Query the database',
  description: 'Runs one read-only SQL statement, capped in time and rows.',
  effect: 'reads',
  input: z.strictObject({ sql: z.string() }),
  async run({ sql }, editor, { director }) {
    const { formatRows, queryDatabase } = await import('../database/query.js');
    await director.restoreData(editor);
    const { runtime } = editor;
    return runtime.secrets.mask(formatRows(await queryDatabase(await runtime.database(), sql)));
  },
});

export const seedTools: Tool[] = [describe, run, query];
