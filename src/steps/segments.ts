import { PACING, graphemesOf } from '../demo/pacing.js';
import type { Segment } from '../dom/segments.js';
import type { Act } from './engine/act.js';
import { clickOn } from './pointer.js';
import { conclude } from './settle/settle.js';
import { unfit } from './targets/explain.js';
import { Found, type Aimed } from './targets/found.js';

const ISO_ORDER = [/year/i, /month/i, /day/i];

/** The text's parts in the order of the field's. An ISO date fits a field of any order. */
function valuesFor(text: string, segments: Segment[]): string[] {
  const parts = text.replace(/(?<=\d)T(?=\d)/, ' ').match(/\d+|\p{L}+/gu) ?? [];
  if (!/^\d{4}-\d\d-\d\d/.test(text)) return parts;
  return parts.map((part, at) => {
    const place = ISO_ORDER.findIndex((unit) => unit.test(segments[at]?.name ?? ''));
    return parts[place] ?? part;
  });
}

const isSame = (a: string, b: string): boolean =>
  Number(a) === Number(b) || a.toLowerCase() === b.toLowerCase();

/** Types a date or a time into a field that is made of parts. */
export async function typeSegments(
  act: Act,
  step: Aimed & { text: string },
  field: Found,
  segments: Segment[],
): Promise<void> {
  const { probe, place } = field;
  const values = valuesFor(step.text.trim(), segments);
  const names = segments.map(({ name }) => name).join(', ');
  if (values.length !== segments.length)
    throw unfit(step, `does not take ${act.stage.quote(step.text)}. Give it ${names}.`);
  const surface = async (found: Found): Promise<Found> =>
    new Found(place, (await probe.segments(found.id))?.[0]?.id ?? found.id);
  await clickOn(act, { ...step, surface, preparing: true });
  for (const [at, value] of values.entries()) {
    await probe.giveFocus(segments[at]?.id ?? field.id);
    await act.idle();
    // "P" sets PM, and the "M" would go to the next part.
    for (const key of graphemesOf(/^[ap]m$/i.test(value) ? value.slice(0, 1) : value)) {
      await act.cue({ kind: 'keystroke', isControl: false });
      await act.input(({ keyboard }) => keyboard.type([key], { untraced: false }));
      await (act.paced ? act.pass(PACING.perChar) : act.idle());
    }
  }
  await conclude(act);
  const shown = ((await probe.segments(field.id)) ?? []).map((it) => it.shown);
  if (values.some((value, at) => !isSame(value, shown[at] ?? '')))
    throw unfit(
      step,
      `did not take the text: its ${names} read ${act.stage.quote(shown.join(' '))}.`,
    );
  act.committed = true;
}
