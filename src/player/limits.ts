import type { Ability } from '../demo/steps.js';

export interface Limit {
  /** The steps that meet it, for the manual. */
  steps: string;
  /** Leave the step out, pause for the viewer to do it, or stop the demo. */
  then: 'skip' | 'ask' | 'stop';
  reason: string;
}

/** All that a page cannot do for itself. The library page and the manual's table come from this. */
export const LIMITS: Record<Ability | 'origins', Limit> = {
  files: { steps: '`upload`', then: 'ask', reason: 'A page cannot upload files by itself.' },
  secrets: {
    steps: 'an action that uses `${env.DEMO_*}`',
    then: 'ask',
    reason: 'This step uses a secret, and secrets are never sent to a page.',
  },
  sql: {
    steps: '`expect` with `sql`',
    then: 'skip',
    reason: 'A page cannot run SQL, so this check is left out.',
  },
  statuses: {
    steps: '`expect` with `status`',
    then: 'skip',
    reason: 'A page cannot see every HTTP status, so this check is left out.',
  },
  tabs: { steps: '`tab`', then: 'stop', reason: 'A page cannot play in other tabs.' },
  origins: {
    steps: '`goto` to another origin',
    then: 'stop',
    reason: 'The player cannot follow to another origin.',
  },
  foreignFrames: {
    steps: 'a target in a cross-origin frame',
    then: 'stop',
    reason: 'A page cannot reach into a cross-origin frame.',
  },
};
