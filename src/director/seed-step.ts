import { loadSeed } from '../project/seeds.js';
import type { Seeded } from './casts.js';
import type { Runtime } from './runtime.js';
import { seedProject } from './seeding.js';
import { StepError } from '../steps/engine/errors.js';
import { ShowrunnerError } from '../support/errors.js';
import { formatProblem } from '../support/problems.js';

interface Setting {
  earlier: Seeded;
  now: Date;
  timezone: string;
  signal?: AbortSignal;
}

/** Does a `seed` step. Answers with what it has bound, and with a note for whoever writes the demo. */
export async function runSeedStep(
  runtime: Runtime,
  name: string,
  setting: Setting,
): Promise<Seeded & { note: string }> {
  try {
    const source = await loadSeed(runtime.project, name);
    const { cast, tables, warnings } = await seedProject(runtime, { ...setting, source });
    const symbols = Object.keys(cast).join(', ');
    const note = `The seed ran${symbols && `, and bound ${symbols}`}. The page was not reloaded.`;
    return { cast, tables, note: [note, ...warnings.map(formatProblem)].join('\n') };
  } catch (error) {
    if (!(error instanceof ShowrunnerError) || error.endsEveryRun) throw error;
    throw new StepError('STEP_FAILED', `The seed "${name}" did not run:\n${error.message}`);
  }
}
