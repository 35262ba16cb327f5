import type { Demo } from './demo.js';
import type { Step } from './steps.js';
import { traitsOf } from './traits.js';

/** The steps as a video plays them: a first chapter opens it, and a last one closes it. */
export function withCards({ steps, description }: Pick<Demo, 'steps' | 'description'>): Step[] {
  const shows = (step: Step): boolean => traitsOf(step).time(step) > 0;
  const [first, last] = [steps.findIndex(shows), steps.findLastIndex(shows)];
  return steps.map((step, index) => {
    if (step.kind !== 'chapter' || (index !== first && index !== last)) return step;
    return { ...step, text: step.text ?? description, place: index === first ? 'first' : 'last' };
  });
}
