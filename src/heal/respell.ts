import type { Inspector } from '../browser/frames.js';
import type { Target } from '../demo/target.js';
import { isRespelling } from './wording.js';

/** What a target calls its element, where that is one name rather than a selector. */
function nameIn(target: Target): string | undefined {
  const query = typeof target === 'string' ? { css: target } : target;
  const { name, label, placeholder, text, test_id, demo_id, css = '' } = query;
  return (
    name ??
    label ??
    placeholder ??
    text ??
    test_id ??
    demo_id ??
    (/^#?[\p{L}\p{N}_-]+$/u.test(css) ? css : undefined)
  );
}

const roleIn = (target: Target): string | undefined =>
  typeof target === 'string' ? undefined : target.role;

/**
 * Mends a target from what it says alone. With no notes, nothing tells a new name from that of a
 * neighbour, so only another spelling of the same words will do: `save-btn` and `saveButton`.
 */
export async function respell(probe: Inspector, target: Target): Promise<Target | undefined> {
  const matches = async (it: Target): Promise<boolean> => (await probe.find(it, false)).length > 0;
  if (await matches(target)) return target;
  if (typeof target !== 'string' && target.within !== undefined) {
    const within = await respell(probe, target.within);
    if (within === undefined) return undefined;
    if (within !== target.within) return respell(probe, { ...target, within });
  }
  const name = nameIn(target);
  if (name === undefined || (await probe.find(target, true)).length > 0) return undefined;
  // A demo id may have become a plain id, or the reverse.
  const forms =
    typeof target === 'string'
      ? [target, target.startsWith('#') ? target.slice(1) : `#${target}`]
      : [target];
  for (const form of forms) {
    const [spelling, another] = (await probe.respellings(form)).filter(
      (it) => roleIn(it) === roleIn(target) && isRespelling(name, nameIn(it) ?? ''),
    );
    if (spelling !== undefined)
      return another === undefined && (await matches(spelling)) ? spelling : undefined;
  }
  return undefined;
}
