import type { Demo } from '../../demo/demo.js';
import { interpolate, mapText, referencesIn, type Cast } from '../../demo/interpolate.js';
import { partsOf, targetsOf } from '../../demo/step-targets.js';
import type { Step } from '../../demo/steps.js';
import type { Theme } from '../../overlay/look.js';
import { MASK, Secrets } from '../../support/secrets.js';

/** Stands in for a step that a page cannot do, whose content is never sent to one. */
export interface UnplayableStep {
  kind: 'unplayable';
  /** Leave it out, pause for the viewer to do it, or stop the demo. */
  then: 'skip' | 'ask' | 'stop';
  reason: string;
}

export type PlayerStep = Step | UnplayableStep;

/** What the player fetches from `demos/NAME/script.json`, beside its own URL. */
export interface PlayerScript {
  version: 1;
  name: string;
  title: string;
  startAt: string;
  theme: Theme;
  /** One for each of the demo's `steps`, interpolated. */
  steps: PlayerStep[];
}

export interface UnsupportedStep {
  /** In the demo's `steps`, from 0. */
  index: number;
  /** A sentence for the library page. */
  reason: string;
}

function unplayable(step: Step, appUrl: string | undefined): UnplayableStep | undefined {
  const because = (then: UnplayableStep['then'], reason: string): UnplayableStep => ({
    kind: 'unplayable',
    then,
    reason,
  });
  if (step.kind === 'expect' && step.sql !== undefined) {
    return because('skip', 'A page cannot run SQL, so this check is left out.');
  }
  if (step.kind === 'upload') return because('ask', 'A page cannot upload files by itself.');
  if (step.kind === 'tab') return because('stop', 'A page cannot play in other tabs.');
  if (step.kind !== 'subtitle' && step.kind !== 'chapter' && usesSecret(step)) {
    const reason = 'This step uses a secret, and secrets are never sent to a page.';
    return because(step.kind === 'expect' ? 'skip' : step.kind === 'blur' ? 'stop' : 'ask', reason);
  }
  if (step.kind === 'goto' && leavesApp(step.url, appUrl)) {
    return because('stop', 'The player cannot follow to another origin.');
  }
  return undefined;
}

function usesSecret(value: unknown): boolean {
  return referencesIn(value).variables.length > 0;
}

function leavesApp(url: string, appUrl: string | undefined): boolean {
  if (appUrl === undefined || !URL.canParse(url, appUrl)) return false;
  return new URL(url, appUrl).origin !== new URL(appUrl).origin;
}

/** Whether a frame is on another origin shows only in the page, so every frame gets a caution. */
function caution(step: Step): string | undefined {
  const parts = targetsOf(step).flatMap(({ target }) => partsOf(target));
  if (parts.some((part) => typeof part !== 'string' && part.frame !== undefined)) {
    return 'This step is in a frame, which a page cannot reach if it is cross-origin.';
  }
  return usesSecret(step) ? 'This text holds a secret, which is shown masked.' : undefined;
}

/** The steps that a page cannot do for itself, to flag before anyone presses Play. */
export function unsupportedSteps(demo: Demo, appUrl?: string): UnsupportedStep[] {
  return demo.steps.flatMap((step, index) => {
    const reason = unplayable(step, appUrl)?.reason ?? caution(step);
    return reason === undefined ? [] : [{ index, reason }];
  });
}

export interface ScriptSource {
  name: string;
  demo: Demo;
  theme: Theme;
  /** From the latest run of the demo's seed. A value that it lacks throws VALUE_MISSING. */
  cast: Cast;
  appUrl?: string;
}

/** A demo as the player takes it: no `setup`, no SQL, and of the cast only what the steps use. */
export function playerScript({ name, demo, theme, cast, appUrl }: ScriptSource): PlayerScript {
  const fill = <T>(value: T): T =>
    mapText(value, (text) => {
      const env = Object.fromEntries(referencesIn(text).variables.map((key) => [key, MASK]));
      return interpolate(text, { cast, env, secrets: new Secrets() });
    });
  return {
    version: 1,
    name,
    title: fill(demo.title ?? name),
    startAt: fill(demo.startAt),
    theme,
    steps: demo.steps.map((step) => unplayable(step, appUrl) ?? fill(step)),
  };
}
