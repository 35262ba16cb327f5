import type { Target } from '../../demo/target.js';

/** The global under which privacy.page.ts offers these. */
export const PRIVACY = '__showrunnerPrivacy';

export interface Privacy {
  blur(target: Target): void;
  mask(field: Element): void;
}
