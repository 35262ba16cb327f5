import { z } from 'zod';
import { parseStep } from '../demo/parse-step.js';
import { respelled } from '../demo/respell.js';
import type { Step } from '../demo/steps.js';

/**
 * Agents pay for these schemas on every turn, so they give a value's outline only. The step's own
 * schema then checks it in full.
 */
const object = z.looseObject({});

/** Some clients send an object as JSON text. No demo id or selector starts with a brace. */
function revive(value: unknown): unknown {
  if (typeof value !== 'string' || !/^\s*(\{\s*"|\[\s*\{)/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

export const target = z
  .preprocess(revive, z.union([z.string(), object], { error: 'expected a string or an object' }))
  .describe('{ref}, or any TARGET');

export const steps = z.preprocess(revive, z.array(object));

export const headerKeys = z.preprocess(revive, object);

/** Reads every step before any is done, so that a slip in the last one costs nothing. */
export function parseSteps(inputs: unknown[], name: string): Step[] {
  return inputs.map((input, index) => parseStep(respelled(input), `${name}[${index}]`));
}
