import type { Demo } from '../demo/demo.js';
import {
  interpolate,
  interpolateJson,
  newRunId,
  readsReply,
  referencesIn,
  type Cast,
} from '../demo/interpolate.js';
import { partsOf, targetsOf } from '../demo/step-targets.js';
import { STEP_KINDS, type Step } from '../demo/steps.js';
import type { Target } from '../demo/target.js';
import {
  duringDialog,
  hasRequests,
  narrates,
  neededBy,
  onlyDraws,
  traitsOf,
} from '../demo/traits.js';
import { resolveAddress, shortAddress } from '../director/addresses.js';
import type { Theme } from '../overlay/look.js';
import { LIMITS, type Limit } from '../player/limits.js';
import type { PlayerScript, PlayerStep, UnplayableStep } from '../player/script.js';
import { MASK, Secrets } from '../support/secrets.js';

export interface UnsupportedStep {
  /** In the demo's `steps`, from 0. */
  index: number;
  /** A sentence for the library page. */
  reason: string;
}

function limitOn(step: Step, demo: Demo, appUrl?: string): Limit | undefined {
  const need = neededBy(step);
  // The library runs a seed for the page.
  if (need && need !== 'seed') return LIMITS[need];
  if (readsReply(step) && hasRequests(demo)) return LIMITS.replies;
  if (!narrates(step) && usesSecret(step)) {
    // The viewer can stand in for an action, but not for a check, a blur or a request.
    const { does } = traitsOf(step);
    const stops = does === 'hides' || step.kind === 'request';
    const then = does === 'verifies' ? 'skip' : stops ? 'stop' : LIMITS.secrets.then;
    return { ...LIMITS.secrets, then };
  }
  const opens = step.kind === 'goto' || step.kind === 'request';
  return opens && leavesApp(step.url, originsOf(demo, appUrl)) ? LIMITS.origins : undefined;
}

function unplayable(step: Step, demo: Demo, appUrl?: string): UnplayableStep | undefined {
  const limit = limitOn(step, demo, appUrl);
  return limit && { kind: 'unplayable', then: limit.then, reason: limit.reason };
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

/** What the setup does on the first page of a demo that keeps it, which a page has to do in view. */
function leadIn({ keepPage, setup, startAt }: Demo): Step[] {
  const at = setup.findLastIndex((step) => step.kind === 'goto');
  const visit = setup[at];
  if (!keepPage || visit?.kind !== 'goto' || !startAt.endsWith(visit.url)) return [];
  const steps = setup.slice(at + 1).filter((step) => step.kind !== 'blur' && !onlyDraws(step));
  return steps.some((step) => neededBy(step) || usesSecret(step)) ? [] : steps;
}

const changesWorld = ({ kind }: Step): boolean => kind === 'seed' || kind === 'clock';

/** What the player goes through. Of the setup, the steps cannot do without what changes data or time. */
export function stepsInApp(demo: Demo): Step[] {
  const needed = demo.setup.filter(changesWorld);
  const reload: Step[] = needed.length > 0 ? [{ kind: 'goto', url: demo.startAt }] : [];
  return [...needed, ...reload, ...leadIn(demo), ...demo.steps];
}

/** The steps that a page cannot do for itself, to flag before anyone presses Play. */
export function unsupportedSteps(demo: Demo, appUrl?: string): UnsupportedStep[] {
  const flagged = demo.steps.flatMap((step, index) => {
    const reason = unplayable(step, demo, appUrl)?.reason ?? caution(step);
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
  /** The first of `stepsInApp` to give. */
  from?: number;
}

/** By demo. The steps after a `seed` step are fetched anew, and belong to the same play. */
const runIds = new Map<string, string>();

/** A demo as the player takes it: no sign-in, no SQL, and of the cast only what the steps use. */
export function playerScript({
  name,
  demo,
  theme,
  cast,
  appUrl,
  from,
}: ScriptSource): PlayerScript {
  const masked = referencesIn(demo).variables.map((variable) => [variable, MASK] as const);
  const runId = (from && runIds.get(name)) || newRunId();
  runIds.set(name, runId);
  const values = { cast, runId, env: Object.fromEntries(masked), secrets: new Secrets() };
  // The viewer may know the app by another origin, as behind a proxy, so addresses are paths.
  const address = (url: string): string =>
    shortAddress(resolveAddress(url, { baseUrl: appUrl, startAt: demo.startAt, values }), appUrl);
  const playable = (step: Step): Step => {
    if (step.kind === 'request') {
      const json = interpolateJson(step.json, values);
      return { ...interpolate(step, values), url: address(step.url), json };
    }
    return step.kind === 'goto' ? { ...step, url: address(step.url) } : interpolate(step, values);
  };
  const steps = stepsInApp(demo).slice(from);
  const seedAt = steps.findIndex((step) => step.kind === 'seed');
  const filledIn = (step: Step, index: number): PlayerStep => {
    try {
      return unplayable(step, demo, appUrl) ?? playable(step);
    } catch (error) {
      if (seedAt < 0 || index <= seedAt) throw error;
      // The seed step brings it anew.
      return {
        kind: 'unplayable',
        then: 'stop',
        reason: 'This step needs a seed that has not run.',
      };
    }
  };
  return {
    version: 1,
    name,
    title: interpolate(demo.title ?? name, values),
    startAt: address(demo.startAt),
    theme,
    blurred: interpolate(blurredBySetup(demo), values),
    steps: steps.map(filledIn),
    dismiss: interpolate(demo.dismiss, values),
    duringDialog: STEP_KINDS.filter((kind) => duringDialog({ kind })),
    does: Object.fromEntries(
      STEP_KINDS.map((kind) => [kind, traitsOf({ kind }).does]),
    ) as PlayerScript['does'],
  };
}
