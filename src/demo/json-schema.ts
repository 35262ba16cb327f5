import { z } from 'zod';
import { fileSchema } from './header-values.js';
import { STEPS, STEP_KINDS } from './steps.js';

/** The demo file's JSON Schema, for editors. */
export function demoJsonSchema(): object {
  const step = z
    .union(
      STEP_KINDS.map((kind) =>
        z.strictObject({ [kind]: (STEPS[kind].schema as z.ZodType).describe(STEPS[kind].summary) }),
      ),
    )
    .meta({ id: 'step' });
  const { setup, steps } = fileSchema.shape;
  const demo = fileSchema
    .extend({
      setup: z.array(step).nullish().meta({ description: setup.description }),
      steps: z.array(step).meta({ description: steps.description }),
    })
    .meta({ title: 'Showrunner demo' });
  return z.toJSONSchema(demo, { io: 'input', target: 'draft-7' });
}
