import { describeTarget } from '../demo/step-targets.js';
import type { StepOf } from '../demo/steps.js';
import { ambiguous, missing } from './perform/actor.js';
import { isAtUrl, showsText, unmetByElements } from '../dom/expectation.js';
import { findTargets } from '../dom/find.js';
import { ShowrunnerError } from '../support/errors.js';
import { documentsIn } from './frames.js';

const unmet = (message: string): ShowrunnerError => new ShowrunnerError('EXPECT_FAILED', message);

/** Why an `expect` does not hold at this moment, if it does not. */
export function whyUnmet(step: StepOf<'expect'>): ShowrunnerError | undefined {
  const { target, text, url } = step;
  if (url !== undefined && !isAtUrl(url, location.href)) {
    return unmet(`Expected to be at ${url}, but this is ${location.pathname}.`);
  }
  if (target === undefined) {
    const wanted = step.visible !== false;
    if (text === undefined) return undefined;
    if (documentsIn(document).some((page) => showsText(page, text)) === wanted) return undefined;
    return unmet(`Expected ${wanted ? '' : 'not '}to see "${text}".`);
  }
  const matches = findTargets(target);
  const verdict = unmetByElements(step, matches);
  if (verdict === 'missing') return missing(target);
  if (verdict === 'ambiguous') return ambiguous(target, matches.length);
  if (!verdict) return undefined;
  const found = verdict.found === undefined ? '' : ` "${verdict.found.slice(0, 120)}"`;
  return unmet(`${describeTarget(target)} is not as expected: ${verdict.reason}${found}.`);
}
