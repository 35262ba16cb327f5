import { HURRIED_SPEED, PACING, readingTime } from './pacing.js';
import { targetsOf } from './step-targets.js';
import { STEPS, type Ability, type Step, type Traits } from './steps.js';

type Kinded = Pick<Step, 'kind'>;

export function traitsOf({ kind }: Kinded): Traits<Step> {
  return STEPS[kind] as Traits<Step>;
}

function doing(...deeds: Traits<Step>['does'][]): (step: Kinded) => boolean {
  return (step) => deeds.includes(traitsOf(step).does);
}

/** Whether its text is for the viewer, and so ends up in captions and speech. */
export const narrates = doing('narrates');

/** Whether it changes neither the page nor the data, so that editing it needs no replay. */
export const isNarration = doing('narrates', 'pauses');

/** Whether all that it changes is the overlay. */
export const onlyDraws = doing('narrates', 'marks');

/** Whether it could make the app store something. */
export const mayWrite = doing('acts');

/** Whether its target is a promise about the app, which healing must not bend to fit. */
export const isSafeguard = doing('verifies', 'hides');

export function duringDialog(step: Kinded): boolean {
  return traitsOf(step).duringDialog === true;
}

export function typedBy(step: Step): string | undefined {
  return traitsOf(step).types?.(step);
}

/** Whether `${reply...}` is a placeholder in a demo. */
export function hasRequests({ setup, steps }: Record<'setup' | 'steps', Kinded[]>): boolean {
  return [...setup, ...steps].some(({ kind }) => kind === 'request');
}

export function neededBy(step: Step): Ability | undefined {
  return traitsOf(step).needs?.(step);
}

function estimateStep(step: Step): number {
  return traitsOf(step).time(step);
}

/** What a film's camera adds to a step, on average: the way there, and a look at the result. */
function cameraTime(step: Step): number {
  if (estimateStep(step) === 0 || isNarration(step) || step.kind === 'zoom') return 0;
  const { submits, does } = traitsOf(step);
  if (does === 'marks')
    return PACING.camera.toRing + ('note' in step && step.note ? PACING.camera.onNote : 0);
  if ('show' in step && step.show === false) return 0;
  if (!submits && does !== 'browses') return PACING.camera.toPlace;
  const isLink = targetsOf(step).some(
    ({ target }) => typeof target === 'object' && target.role === 'link',
  );
  const leaves = isLink || ('keys' in step && step.keys === 'Enter');
  return leaves ? PACING.camera.toPage : PACING.camera.toResult;
}

/** About how long these steps play, without running them. */
export function estimateDuration(steps: readonly Step[], look = 'plain'): number {
  let time: number = PACING.opening;
  let [readBy, speed] = [0, 1];
  for (const step of steps) {
    if (narrates(step)) time = Math.max(time, readBy);
    if (step.kind === 'subtitle' && step.text !== null) readBy = time + readingTime(step.text);
    if (step.kind === 'speed') speed = step.times;
    time += estimateStep(step) / (onlyDraws(step) ? 1 : speed);
    if (look === 'film' && speed < HURRIED_SPEED) time += cameraTime(step);
  }
  return Math.max(time, readBy) + PACING.closing;
}
