import type { Step } from './steps.js';
import type { Target } from './target.js';

/** The fields of a step that can hold a target. */
export type TargetField = 'target' | 'from' | 'to' | `targets.${number}`;

/** The targets that a step aims at, in the order it uses them. */
export function targetsOf(step: Step): { field: TargetField; target: Target }[] {
  const fields = step as Partial<Record<TargetField, Target | null>> & { targets?: Target[] };
  if (fields.targets)
    return fields.targets.map((target, index) => ({ field: `targets.${index}`, target }));
  return (['target', 'from', 'to'] as const).flatMap((field) => {
    const target = fields[field];
    return target == null ? [] : [{ field, target }];
  });
}

export function withTarget<S extends Step>(step: S, field: TargetField, target: Target): S {
  const { targets } = step as { targets?: Target[] };
  if (!targets) return { ...step, [field]: target };
  return { ...step, targets: targets.map((old, at) => (field === `targets.${at}` ? target : old)) };
}

/** A target and every target nested in its `within` and `frame`. */
export function partsOf(target: Target): Target[] {
  if (typeof target === 'string') return [target];
  return [target, ...[target.within, target.frame].flatMap((part) => (part ? partsOf(part) : []))];
}

/** A target for messages, much as a file writes it: `"save"` or `{role: "button", name: "Save"}`. */
export function describeTarget(target: Target): string {
  if (typeof target === 'string') return JSON.stringify(target);
  const fields = Object.entries(target as Record<string, Target | number | undefined>).flatMap(
    ([key, value]) =>
      value === undefined
        ? []
        : [`${key}: ${typeof value === 'number' ? value : describeTarget(value)}`],
  );
  return `{${fields.join(', ')}}`;
}

/** Whether a target holds a snapshot's ref, which cannot be saved. */
export function hasRef(target: Target): boolean {
  return partsOf(target).some((part) => typeof part !== 'string' && part.ref !== undefined);
}

export function usesRef(step: Step): boolean {
  return targetsOf(step).some(({ target }) => hasRef(target));
}
