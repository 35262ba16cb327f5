import type { Demo } from '../../demo/demo.js';
import { estimateDuration } from '../../demo/traits.js';
import { describeTarget, partsOf, targetsOf } from '../../demo/step-targets.js';
import type { Target } from '../../demo/target.js';

const LONGEST_SILENCE_MS = 10_000;
const LONGEST_DEMO_MS = 70_000;

function fragility(target: Target): string | undefined {
  for (const part of partsOf(target)) {
    if (typeof part !== 'string' && part.nth !== undefined)
      return 'depends on the order of the page';
    const css = typeof part === 'string' ? part : part.css;
    if (/:nth-|(>[^>]+){2}/.test(css ?? '')) return "depends on the page's structure";
    if (css?.includes('path[d')) return 'depends on how an icon is drawn';
  }
  return undefined;
}

function fragileTargets(demo: Demo): string[] {
  return (['setup', 'steps'] as const).flatMap((section) =>
    demo[section].flatMap((step, index) =>
      targetsOf(step).flatMap(({ target }) => {
        const reason = fragility(target);
        const place = `${section === 'setup' ? 'Setup step' : 'Step'} ${index + 1}`;
        return reason
          ? `${place} has a fragile target: ${describeTarget(target)} ${reason}. Aim by role, label or text if you can, within a container that has such a name; where the markup is the user's own, offer a data-demo-id.`
          : [];
      }),
    ),
  );
}

function silences({ steps, video }: Demo): string[] {
  const notes: string[] = [];
  let from = 0;
  for (let index = 0; index <= steps.length; index++) {
    const step = steps[index];
    if (step && step.kind !== 'chapter' && !(step.kind === 'subtitle' && step.text !== null))
      continue;
    const ms = estimateDuration(steps.slice(from, index), video?.look) - estimateDuration([]);
    if (ms > LONGEST_SILENCE_MS) {
      const span = index - from > 1 ? `Steps ${from + 1} to ${index} run` : `Step ${index} runs`;
      notes.push(`${span} for about ${Math.round(ms / 1000)} s without narration. Add a subtitle.`);
    }
    from = index + 1;
  }
  return notes;
}

function overlength({ steps, video }: Demo): string[] {
  if (estimateDuration(steps, video?.look) <= LONGEST_DEMO_MS) return [];
  return [
    'Few people watch a launch video past a minute. Move preliminaries to setup, and put speed: 3 before routine fields and speed: 1 after them.',
  ];
}

/** What would make a saved demo last longer or read better. */
export function adviceOn(demo: Demo): string[] {
  const proves = demo.steps.some((step) => step.kind === 'expect');
  return [
    ...fragileTargets(demo),
    ...silences(demo),
    ...overlength(demo),
    ...(proves
      ? []
      : [
          'No step is an expect, so a check sees that the app reacts, but not that the result is right.',
        ]),
  ];
}
