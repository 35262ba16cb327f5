import type { z } from 'zod';
import { ShowrunnerError } from './errors.js';
import { didYouMean } from './suggest.js';

/** What is wrong with a value, and where in it. */
export interface Flaw {
  path: PropertyKey[];
  message: string;
  /** The last part of the path is a key that should not be there. */
  unknownKey?: boolean;
}

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

function word(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') {
    // One line for each key: flatten() gives each its own place.
    const known = Object.keys((issue.inst as z.ZodObject).shape);
    const hint = (key: string): string => didYouMean(key, known) || ` Use ${known.join(', ')}.`;
    return issue.keys.map((key) => `unknown key ${JSON.stringify(key)}.${hint(key)}`).join('\n');
  }
  if (issue.code === 'invalid_type')
    return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
  if (issue.code === 'invalid_value') return `expected ${issue.values.join(' or ')}`;
  return undefined;
}

/** Whether a union's branch wanted another kind of value altogether. */
function isOtherKind(issues: readonly z.core.$ZodIssue[]): boolean {
  return issues.every(
    (issue) =>
      issue.path.length === 0 &&
      (issue.code === 'invalid_union'
        ? issue.errors.every(isOtherKind)
        : issue.code === 'invalid_type' || issue.code === 'invalid_value'),
  );
}

/** How far a value is from a union's branch: keys that it does not know say the most. */
function misfit(flaws: Flaw[], depth: number): number {
  const weigh = (flaw: Flaw): number => {
    if (!flaw.unknownKey || flaw.path.length !== depth + 1) return 0.01;
    return flaw.message.includes('Did you mean') ? 0.4 : 1;
  };
  return flaws.reduce((sum, flaw) => sum + weigh(flaw), 0);
}

function flatten(issues: readonly z.core.$ZodIssue[], base: PropertyKey[]): Flaw[] {
  const flaws = issues.flatMap((issue): Flaw[] => {
    const path = [...base, ...issue.path];
    if (issue.code === 'unrecognized_keys') {
      const lines = issue.message.split('\n');
      return issue.keys.map((key, index) => ({
        path: [...path, key],
        message: lines[index] ?? issue.message,
        unknownKey: true,
      }));
    }
    if (issue.code === 'invalid_union') {
      const branches = issue.errors.filter((branch) => !isOtherKind(branch));
      const [nearest] = branches
        .map((branch) => flatten(branch, path))
        .sort((a, b) => misfit(a, path.length) - misfit(b, path.length));
      if (nearest) return nearest;
      // A union without words of its own borrows those of its first branch.
      const [first] = issue.errors;
      if (first && issue.message === 'Invalid input') return flatten(first, path);
    }
    const missing = issue.input === undefined && issue.code !== 'custom' && path.length > 0;
    return [{ path, message: missing ? 'this is required' : issue.message }];
  });
  // A misspelt key explains whatever its object then lacks.
  const misspelt = flaws.filter((flaw) => flaw.unknownKey && flaw.path.length === base.length + 1);
  return misspelt.length > 0 ? misspelt : flaws;
}

/** Parses with zod, and words what is wrong for a person: a union speaks of its nearest branch only. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): { value: z.output<Schema>; flaws?: undefined } | { flaws: Flaw[] } {
  const result = schema.safeParse(input, { error: word, reportInput: true });
  return result.success ? { value: result.data } : { flaws: flatten(result.error.issues, []) };
}

/** `type.text: this is required.` */
export function describeFlaw({ path, message, unknownKey }: Flaw): string {
  const place = (unknownKey ? path.slice(0, -1) : path)
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .replace(/^\./, '');
  return `${place ? `${place}: ` : ''}${message}${/[.?]$/.test(message) ? '' : '.'}`;
}

/** For a caller's arguments: the value, or a USAGE error with a line for each flaw. */
export function parseOrRefuse<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const result = validate(schema, input);
  if (result.flaws) throw new ShowrunnerError('USAGE', result.flaws.map(describeFlaw).join('\n'));
  return result.value;
}
