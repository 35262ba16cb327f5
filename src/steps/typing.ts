import { conclude, settle } from './settle/settle.js';
import { PACING, graphemesOf } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import { DialogOpen, NotYet } from './engine/errors.js';
import { ifGone } from '../dom/protocol.js';
import type { FieldFacts } from '../dom/typing.js';
import { blocked, described, unfit } from './targets/explain.js';
import { Found } from './targets/found.js';
import { look } from './targets/locate.js';
import { holding } from './keys.js';
import { clickOn, showClick } from './pointer.js';
import { reach } from './targets/reach.js';

type Entry = StepOf<'type' | 'fill'>;

/** Unpaced typing goes in runs of this many keys, so that a cancelled step stops soon. */
const RUN = 200;

const PASSWORD_NOTE =
  'This types a literal into a password field, and the demo file would hold it. Put the password in a variable and write ${env.DEMO_PASSWORD}.';

async function factsOf(act: Act, step: Entry, found: Found): Promise<FieldFacts> {
  const facts = await found.probe.fieldFacts(found.id);
  if (facts?.readOnly) throw new NotYet(() => blocked(step, 'is read-only.'));
  if (facts) return facts;
  const what = described(act, await found.probe.describe(found.id));
  const why = `is not a text field but ${what}. Aim at the field itself, or use click, check or select.`;
  // An editor may be a plain element until its script has run.
  throw new NotYet(() => unfit(step, why), 1500);
}

/** Dates, ranges and colours are set without a click, which would open a picker or move the slider. */
async function pick(act: Act, step: Entry, example: string): Promise<void> {
  await reach(act, step, async ({ found }) => {
    let taken = true;
    await showClick(act);
    await act.commit(async () => (taken = await found.probe.pick(found.id, step.text)));
    if (!taken)
      throw unfit(
        step,
        `does not take ${act.stage.quote(step.text)}. Give it ${/^a /.test(example) ? '' : 'a value such as '}${example}.`,
      );
  });
  await conclude(act);
}

/** Focuses the field and leaves selected what the text replaces. */
async function begin(act: Act, step: Entry, secret: boolean): Promise<Found> {
  const append = step.kind === 'type' && step.append === true;
  const { found, entry } = await act.until(async () => {
    const target = await look(act, step);
    const options = { target: target.target ?? step.target, append, secret };
    return { found: target, entry: await target.probe.startEntry(target.id, options) };
  });
  if (entry.editor && !entry.empty) {
    await act.input(async (input) => {
      const { keyboard } = input;
      await holding(input, ['ControlOrMeta'], () => keyboard.press('a'));
      if (append) await keyboard.press(entry.rtl ? 'ArrowLeft' : 'ArrowRight');
    });
  }
  // Editors learn of the selection from an event that comes later.
  if (entry.editor) await act.idle();
  if (step.text === '' && !append && !entry.empty)
    await act.commit(({ keyboard }) => keyboard.press('Backspace'));
  return new Found(found.place, entry.field, found.target);
}

async function send(
  act: Act,
  step: Entry,
  text: string,
  { secret = false, slowly = false },
): Promise<void> {
  if (text === '') return;
  if (step.kind === 'fill' && !slowly)
    return act.commit(({ keyboard }) => keyboard.insertText(text));
  const untraced = secret && act.use('secrets').traced;
  // Key by key, a secret could reach the trace's requests in pieces that nothing can redact.
  const graphemes = untraced && !slowly ? [text] : graphemesOf(text);
  const pause = (step.kind === 'type' ? step.per_char_ms : undefined) ?? PACING.perChar;
  const run = slowly || (act.paced && pause > 0) ? 1 : RUN;
  for (let at = 0; at < graphemes.length; at += run) {
    const keys = graphemes.slice(at, at + run);
    const isLast = at + run >= graphemes.length;
    if (step.kind === 'type') {
      act.remainder = () => ({ ...step, text: graphemes.slice(at + run).join(''), append: true });
    }
    await act.cue({ kind: 'keystroke' });
    await act[isLast ? 'commit' : 'input'](({ keyboard }) => keyboard.type(keys, { untraced }));
    await (slowly ? settle(act) : act.pass(pause));
  }
}

export async function enter(act: Act, step: Entry): Promise<void> {
  const { secrets } = act.stage.options;
  const text = step.text.replace(/\r\n?/g, '\n');
  const secret = secrets.foundIn(step.text);
  const facts = await act.until(async () => factsOf(act, step, await look(act, step)));
  if (facts.example) return pick(act, step, facts.example);
  if (facts.password && !secret && text && !act.manner.filledIn) act.notes.push(PASSWORD_NOTE);

  const surface = async (found: Found): Promise<Found> =>
    new Found(found.place, (await factsOf(act, step, found)).surface);
  await clickOn(act, { ...step, surface, preparing: true });
  const field = await begin(act, step, secret);
  if (secret && !facts.password) await act.use('secrets').mask(field);
  const check = (): ReturnType<typeof field.probe.checkEntry> =>
    field.probe.checkEntry(text).catch(ifGone(undefined));

  if (act.onCamera) await act.cue({ kind: 'typing', box: await field.box().catch(ifGone(null)) });
  try {
    await send(act, step, text, { secret });
  } catch (error) {
    // Enter at the end of a text may open a dialog; anywhere else, the rest was not typed.
    if (!(error instanceof DialogOpen && act.committed)) throw error;
  } finally {
    await act.cue({ kind: 'typing', box: null });
  }
  const arrived = act.driver.dialog !== undefined || !(await check());
  await conclude(act);
  let wrong = await check();
  // An app may take the text and clear the field, as a chat box does on Enter.
  if (!wrong || (wrong.holds === '' && (arrived || text.endsWith('\n')))) return;

  // A server that echoes each key can overwrite the field with an older value.
  if (!(step.kind === 'type' && step.append) && !text.includes('\n') && text.length <= RUN) {
    await begin(act, step, secret);
    await send(act, step, text, { secret, slowly: true });
    wrong = await check();
    if (!wrong) return;
  }
  const holds = wrong.hidden
    ? 'something else'
    : wrong.holds
      ? act.stage.quote(wrong.holds, 120)
      : 'nothing';
  throw unfit(
    step,
    `did not take the text: it holds ${holds}. The field may limit its length or the characters it takes.`,
  );
}
