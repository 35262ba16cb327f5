import { z } from 'zod';
import { numeric, someText } from './values.js';

/** A string is tried as a `data-demo-id`, then as a CSS selector. */
export type Target = string | TargetQuery;

export interface TargetQuery {
  role?: string;
  /** The accessible name; goes with `role`. */
  name?: string;
  label?: string;
  placeholder?: string;
  text?: string;
  test_id?: string;
  /** A `data-demo-id` that needs narrowing; on its own, the plain string says the same. */
  demo_id?: string;
  css?: string;
  /** From a snapshot. Only tools take it; a demo file never holds one. */
  ref?: string;
  within?: Target;
  has_text?: string;
  frame?: Target;
  /** Among the visible matches, from 0; negative counts from the end. */
  nth?: number;
}

const WAYS = ['role', 'label', 'placeholder', 'text', 'test_id', 'demo_id', 'css', 'ref'] as const;

export const targetQuerySchema: z.ZodType<TargetQuery> = z
  .strictObject({
    role: someText.optional(),
    name: someText.optional(),
    label: someText.optional(),
    placeholder: someText.optional(),
    text: someText.optional(),
    test_id: someText.optional(),
    demo_id: someText.optional(),
    css: someText.optional(),
    ref: z.string().optional(),
    within: z.lazy(() => targetSchema).optional(),
    has_text: someText.optional(),
    frame: z.lazy(() => targetSchema).optional(),
    nth: numeric(z.int()).optional(),
  })
  .superRefine((query, context) => {
    const ways = WAYS.filter((way) => query[way] !== undefined);
    if (query.name !== undefined && query.role === undefined) {
      context.addIssue('"name" goes with "role", as in {role: button, name: Save}');
    } else if (ways.length === 0) {
      context.addIssue('a target needs one of role, label, placeholder, text, test_id or css');
    } else if (ways.length > 1) {
      context.addIssue(
        `a target takes one of ${ways.join(' and ')}; narrow it with name, has_text or within`,
      );
    }
  });

export const targetSchema: z.ZodType<Target> = z
  .union([someText, targetQuerySchema], {
    error: ({ input }) =>
      Array.isArray(input)
        ? 'a selector that starts with "[" needs quotes around it'
        : 'expected a target: a demo id, a CSS selector, or an object such as {label: Email}',
  })
  .meta({ id: 'target' });
