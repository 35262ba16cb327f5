import { ShowrunnerError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { describeFlaw, validate, type Flaw } from '../support/validate.js';
import { STEPS, STEP_KINDS, type Step, type StepKind } from './steps.js';

function isKind(name: string): name is StepKind {
  return Object.hasOwn(STEPS, name);
}

function unknownStep(name: string): string {
  const hint = didYouMean(name, STEP_KINDS) || ` The steps are ${STEP_KINDS.join(', ')}.`;
  return `unknown step ${JSON.stringify(name)}.${hint}`;
}

/** `{text: Survey, optional: true}` can only mean `{target: {text: Survey}, optional: true}`. */
function withOptionsApart(kind: StepKind, value: unknown): unknown {
  if (STEPS[kind].short !== 'target' || typeof value !== 'object' || value === null) return value;
  if (!('optional' in value) || 'target' in value || 'targets' in value) return value;
  const { optional, ...target } = value;
  return { target, optional };
}

/** Reads one step in file syntax, such as `{click: 'save'}`. */
export function readStep(input: unknown): { step: Step; flaws?: undefined } | { flaws: Flaw[] } {
  const isObject = typeof input === 'object' && input !== null && !Array.isArray(input);
  const [entry, extra] = isObject ? Object.entries(input) : [];
  if (!entry) {
    const message = 'a step is a name, a colon, a space and a value, as in "click: save"';
    return { flaws: [{ path: [], message }] };
  }
  const [kind, value] = entry;
  if (!isKind(kind))
    return { flaws: [{ path: [kind], message: unknownStep(kind), unknownKey: true }] };
  if (extra) {
    const fix = isKind(extra[0])
      ? `Make "${extra[0]}" a step of its own, with "- " before it.`
      : `If "${extra[0]}" belongs to it, write ${kind}: {..., ${extra[0]}: ...}.`;
    const message = `a step has one key, and this one already has "${kind}". ${fix}`;
    return { flaws: [{ path: [extra[0]], message, unknownKey: true }] };
  }
  const result = validate(STEPS[kind].schema, withOptionsApart(kind, value));
  if (!result.flaws) return { step: { kind, ...result.value } as Step };
  return { flaws: result.flaws.map((flaw) => ({ ...flaw, path: [kind, ...flaw.path] })) };
}

/** Like `readStep`, for steps that come from a tool or a program. `name` starts each error. */
export function parseStep(input: unknown, name?: string): Step {
  const result = readStep(input);
  if (!result.flaws) return result.step;
  const lines = result.flaws.map((flaw) => `${name ? `${name}: ` : ''}${describeFlaw(flaw)}`);
  throw new ShowrunnerError('USAGE', lines.join('\n'));
}
