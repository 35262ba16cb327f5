/** An agent often has the right words and the wrong sort of target: a button that is a link. */

import { describeTarget, targetsOf, type TargetField } from '../../demo/step-targets.js';
import type { Step } from '../../demo/steps.js';
import type { Target, TargetQuery } from '../../demo/target.js';
import { ifGone } from '../../dom/protocol.js';
import type { Act } from '../engine/act.js';
import { NotYet, StepError } from '../engine/errors.js';
import { matchesOf } from './locate.js';

const FIELDS = ['textbox', 'searchbox', 'combobox', 'spinbutton'];
/** The roles that look alike to a person. */
const KIN = [
  ['button', 'link', 'menuitem', 'tab', 'option', 'treeitem'],
  FIELDS,
  ['checkbox', 'switch', 'menuitemcheckbox'],
  ['radio', 'menuitemradio'],
];

const same = (a: string, b: string): boolean => {
  const bare = (text: string): string => text.toLowerCase().replace(/^[\s+]+|[\s:*….]+$/g, '');
  return bare(a) === bare(b);
};

/** The words that a target asks for, and the other ways of asking for them. */
function readingsOf(target: Target): { words: string; readings: TargetQuery[] } | undefined {
  if (typeof target === 'string') {
    const [, css, part] = /^(.+):has-text\(["'](.+)["']\)$/.exec(target) ?? [];
    if (css && part) return { words: part, readings: [{ css, has_text: part }] };
    const words = target.replace(/^text=["']?(.*?)["']?$/, '$1');
    return { words, readings: [{ text: words }] };
  }
  const { role, name, label, placeholder, text, ...scope } = target;
  const words = name ?? label ?? placeholder ?? text;
  if (words === undefined) return undefined;
  const named = (roles: string[] = []): TargetQuery[] =>
    roles.map((it) => ({ role: it, name: words }));
  const fields = [{ label: words }, { placeholder: words }];
  const readings =
    role === undefined
      ? text === undefined
        ? fields
        : named(KIN.flat())
      : [
          ...named(KIN.find((roles) => roles.includes(role))),
          // A snapshot calls what has no role `generic` or `text`, and shows its words as its content.
          ...(FIELDS.includes(role)
            ? fields
            : /^(generic|text|button|link)$/.test(role)
              ? [{ text: words }]
              : []),
        ];
  return { words, readings: readings.map((reading) => ({ ...reading, ...scope })) };
}

/** The other target for the one element that bears all of these words and no others. */
async function restatement(act: Act, target: Target): Promise<Target | undefined> {
  const { words = '', readings = [] } = readingsOf(target) ?? {};
  const byControl = new Map<number, Target>();
  for (const reading of readings) {
    const matches = await matchesOf(act, { target: reading });
    for (const { probe, id } of matches) {
      const isWhole = (await probe.wordings(id)).some((it) => same(it, words));
      // Words that only stand on the page, as in a heading, are no button.
      const control = isWhole ? await probe.controlAround(id) : undefined;
      if (control === undefined) continue;
      if (matches.length > 1) return undefined;
      if (!byControl.has(control)) byControl.set(control, reading);
    }
  }
  return byControl.size === 1 ? [...byControl.values()][0] : undefined;
}

/** For a step that has waited in vain for a target: the target that it surely meant, if there is one. */
export async function restated(
  act: Act,
  step: Step,
  error: unknown,
): Promise<{ field: TargetField; target: Target } | undefined> {
  if (!(error instanceof StepError) || error.code !== 'TARGET_MISSING' || !error.field)
    return undefined;
  const aimed = targetsOf(step).find(({ field }) => field === error.field);
  if (!aimed || act.pinned[aimed.field]) return undefined;
  const target = await restatement(act, aimed.target).catch((cause: unknown) =>
    cause instanceof NotYet ? undefined : ifGone(undefined)(cause),
  );
  if (!target) return undefined;
  act.notes.push(
    `Nothing matches ${describeTarget(aimed.target)}, so the step took the one control of that name: ${describeTarget(target)}.`,
  );
  return { field: aimed.field, target };
}
