import type { Demo } from '../demo/demo.js';
import { interpolate, referencesIn, type Cast } from '../demo/interpolate.js';
import { partsOf, targetsOf } from '../demo/step-targets.js';
import type { Step } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import { resolveAddress, shortAddress } from '../director/addresses.js';
import type { Theme } from '../overlay/look.js';
import { MASK, Secrets } from '../support/secrets.js';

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
  /** What `setup` blurs. The rest of it is left out, since the viewer is signed in already. */
  blurred: Target[];
  /** One for each of the demo's `steps`, interpolated. */
  steps: PlayerStep[];
}

export interface UnsupportedStep {
  /** In the demo's `steps`, from 0. */
  index: number;
  /** A sentence for the library page. */
  reason: string;
}

function unplayable(step: Step, origins: string[]): UnplayableStep | undefined {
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
  if (step.kind === 'goto' && leavesApp(step.url, origins)) {
    return because('stop', 'The player cannot follow to another origin.');
  }
  return undefined;
}

function usesSecret(value: unknown): boolean {
  return referencesIn(value).variables.length > 0;
}

/** The app's origin, and that of a full `start_at`, which stands for it. */
function originsOf({ startAt }: Demo, appUrl = ''): string[] {
  return [appUrl, startAt].filter((url) => URL.canParse(url)).map((url) => new URL(url).origin);
}

function leavesApp(url: string, origins: string[]): boolean {
  const [home] = origins;
  return (
    home !== undefined && URL.canParse(url, home) && !origins.includes(new URL(url, home).origin)
  );
}

/** Whether a frame is on another origin shows only in the page, so every frame gets a caution. */
function caution(step: Step): string | undefined {
  const parts = targetsOf(step).flatMap(({ target }) => partsOf(target));
  if (parts.some((part) => typeof part !== 'string' && part.frame !== undefined)) {
    return 'This step is in a frame, which a page cannot reach if it is cross-origin.';
  }
  return usesSecret(step) ? 'This text holds a secret, which is shown masked.' : undefined;
}

function blurredBySetup({ setup }: Demo): Target[] {
  return setup.flatMap((step) => (step.kind === 'blur' ? [step.target] : []));
}

/** The steps that a page cannot do for itself, to flag before anyone presses Play. */
export function unsupportedSteps(demo: Demo, appUrl?: string): UnsupportedStep[] {
  const flagged = demo.steps.flatMap((step, index) => {
    const reason = unplayable(step, originsOf(demo, appUrl))?.reason ?? caution(step);
    return reason === undefined ? [] : [{ index, reason }];
  });
  const reason =
    'A blur in the setup names a secret, which is never sent to a page, so it is not applied.';
  return blurredBySetup(demo).some(usesSecret) ? [{ index: 0, reason }, ...flagged] : flagged;
}

export interface ScriptSource {
  name: string;
  demo: Demo;
  theme: Theme;
  /** From the latest run of the demo's seed. A value that it lacks throws VALUE_MISSING. */
  cast: Cast;
  appUrl: string;
}

/** A demo as the player takes it: no `setup`, no SQL, and of the cast only what the steps use. */
export function playerScript({ name, demo, theme, cast, appUrl }: ScriptSource): PlayerScript {
  const masked = referencesIn(demo).variables.map((variable) => [variable, MASK] as const);
  const values = { cast, env: Object.fromEntries(masked), secrets: new Secrets() };
  // The viewer may know the app by another origin, as behind a proxy, so addresses are paths.
  const address = (url: string): string =>
    shortAddress(resolveAddress(url, { baseUrl: appUrl, startAt: demo.startAt, values }), appUrl);
  const playable = (step: Step): Step =>
    step.kind === 'goto' ? { ...step, url: address(step.url) } : interpolate(step, values);
  return {
    version: 1,
    name,
    title: interpolate(demo.title ?? name, values),
    startAt: address(demo.startAt),
    theme,
    blurred: interpolate(blurredBySetup(demo), values),
    steps: demo.steps.map((step) => unplayable(step, originsOf(demo, appUrl)) ?? playable(step)),
  };
}
