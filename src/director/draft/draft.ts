import type { Demo } from '../../demo/demo.js';
import type { Cast } from '../../demo/interpolate.js';
import { printHeader, printStep } from '../../demo/print.js';
import type { Step } from '../../demo/steps.js';
import type { Source } from '../../support/problems.js';
import type { Seeded } from '../casts.js';

/** The script that a draft's data comes from. */
export interface DraftSeed {
  /** Its name in demos/seeds/. Without one it is inline, and is saved with the demo. */
  name?: string;
  source: Source;
  /** What its latest run bound, and the table of each row. */
  cast: Cast;
  tables: Record<string, string>;
  /** Where its clock started, if that was given. */
  now?: string;
  /** It cannot run a second time on the data it left, so the demo names it only if it must. */
  runsOnce?: boolean;
}

/** A demo in the making. */
export interface Draft {
  demo: Demo;
  seed?: DraftSeed;
  /** What its `seed` steps bound when they last ran. */
  added?: Seeded;
  /** The file it was opened from or last saved as, whose comments a save keeps. */
  origin?: { name: string; source: Source };
  /** Whether it has changed since then. */
  unsaved: boolean;
}

/** A demo with its steps numbered from 1, as `demo_edit` counts them. */
export function numberedSteps(demo: Demo): string {
  const { version: _version, ...header } = printHeader(demo);
  const list = (name: string, steps: Step[]): string[] => [
    `${name}:${steps.length === 0 ? ' none yet' : ''}`,
    ...steps.map((step, index) => `  ${index + 1}. ${printStep(step)}`),
  ];
  return [
    ...Object.entries(header).flatMap(([key, value]) => (value ? `${key}: ${value}` : [])),
    ...(demo.setup.length > 0 ? list('setup (off camera)', demo.setup) : []),
    ...list('steps', demo.steps),
  ].join('\n');
}
