import type { Ability } from '../demo/steps.js';

export interface Limit {
  /** The steps that meet it, for the manual. */
  steps: string;
  /** Leave the step out, pause for the viewer to do it, or stop the demo. */
  then: 'skip' | 'ask' | 'stop';
  reason: string;
}

/** All that a page cannot do for itself. The library page and the manual's table come from this. */
export const LIMITS: Record<Ability | 'origins' | 'replies', Limit> = {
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
  downloads: {
    steps: '`expect` with `download`',
    then: 'skip',
    reason: 'A page cannot see downloads, so this check is left out.',
  },
  clipboard: {
    steps: '`expect` with `clipboard`',
    then: 'skip',
    reason: 'A page cannot see the clipboard, so this check is left out.',
  },
  replies: {
    steps: 'a step that uses `${reply...}`',
    then: 'stop',
    reason: 'The player does not keep the replies of requests.',
  },
  tabs: { steps: '`tab`', then: 'stop', reason: 'A page cannot play in other tabs.' },
  clock: { steps: '`clock`', then: 'stop', reason: "A page cannot move the demo's clock." },
  seed: {
    steps: '`seed`, unless started from the library',
    then: 'stop',
    reason: 'This step changes the data, so the demo must be started from the demo library.',
  },
  origins: {
    steps: '`goto` or `request` to another origin',
    then: 'stop',
    reason: 'The player cannot follow to another origin.',
  },
  foreignFrames: {
    steps: 'a target in a cross-origin frame',
    then: 'stop',
    reason: 'A page cannot reach into a cross-origin frame.',
  },
};
