import { conclude, settle } from './settle/settle.js';
import { PACING, graphemesOf } from '../demo/pacing.js';
import type { StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import { DialogOpen, NotYet, StepError } from './engine/errors.js';
import { ifGone } from '../dom/protocol.js';
import type { FieldFacts } from '../dom/typing.js';
import { blocked, described, unfit } from './targets/explain.js';
import { Found, type Aimed, type Place } from './targets/found.js';
import { look } from './targets/locate.js';
import { holding } from './keys.js';
import { clickOn, showClick } from './pointer.js';
import { typeSegments } from './segments.js';
import { slide } from './slider.js';
import { reach } from './targets/reach.js';

type Typing = StepOf<'type' | 'fill'>;
/** With `find`, it goes to the focus. */
type Entry = Typing & Aimed;

interface Sending {
  secret?: boolean;
  slowly?: boolean;
  /** The focus is in a rich-text editor. */
  isRich?: boolean;
  code?: Found;
}

/** Unpaced typing goes in runs of this many keys, so that a cancelled step stops soon. */
const RUN = 200;
const SKIMMED_RUN = 24;
/** Such as `* `, `1. ` or `## ` at a line's start, which an editor may answer only once the keys pause. */
const AFTER_SHORTCUT = /(?<=^[^\p{L}\s]{1,4} )/mu;

const PASSWORD_NOTE =
  'This types a literal into a password field, and the demo file would hold it. Put the password in a variable and write ${env.DEMO_PASSWORD}.';

async function factsOf(
  act: Act,
  step: Entry,
  found: Found,
  known?: FieldFacts,
): Promise<FieldFacts> {
  const facts = known ?? (await found.probe.fieldFacts(found.id));
  if (facts?.readOnly)
    throw new NotYet(() =>
      blocked(step, 'is read-only. If it opens a list or a calendar, use select.'),
    );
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

async function awaitCellEditor(act: Act, step: Entry, { probe }: Found): Promise<void> {
  await act.until(async () => {
    if (await probe.openedField()) return;
    throw new NotYet(
      () => unfit(step, 'is a cell that a double click does not open for editing.'),
      1500,
    );
  });
  if (act.manner.authoring && !step.text.endsWith('\n'))
    act.notes.push('The cell is still being edited. Press Enter to end that.');
}

/** Focuses the field and leaves selected what the text replaces. */
async function begin(
  act: Act,
  step: Entry,
  secret: boolean,
  clicked?: Found,
): Promise<{ field: Found; isRich: boolean; code?: Found }> {
  const append = step.kind === 'type' && step.append === true;
  const replaces = !append && !step.find;
  const { found, entry } = await act.until(async () => {
    const opened = await clicked?.probe.openedField();
    const match =
      clicked && opened ? new Found(clicked.place, opened, clicked.target) : await look(act, step);
    const target = step.find ? undefined : (match.target ?? step.target);
    return {
      found: match,
      entry: await match.probe.startEntry(match.id, { target, append, secret }),
    };
  });
  // Control+A, Home and End mean other things on macOS.
  if (entry.is === 'editor' && !entry.empty && (append || replaces)) {
    await act.input(async (input) => {
      const { keyboard } = input;
      await holding(input, ['ControlOrMeta'], () => keyboard.press('a'));
      if (append) await keyboard.press(entry.rtl ? 'ArrowLeft' : 'ArrowRight');
    });
  }
  // Editors learn of the selection from an event that comes later.
  if (entry.is === 'editor') await act.idle();
  const field = new Found(found.place, entry.field, found.target);
  const code = entry.is === 'code' ? field : undefined;
  if (step.text === '' && replaces && !entry.empty) {
    await act.commit(({ keyboard }) => code?.probe.insertCode('') ?? keyboard.press('Backspace'));
  }
  return { field, isRich: entry.is === 'editor', code };
}

/** Sends the text to the focus, or to the editor `code`. */
async function send(
  act: Act,
  step: Typing,
  text: string,
  { secret = false, slowly = false, isRich = false, code }: Sending,
): Promise<void> {
  if (text === '') return;
  if (code ? step.kind === 'fill' || slowly || !act.paced : step.kind === 'fill' && !slowly)
    return act.commit(({ keyboard }) => code?.probe.insertCode(text) ?? keyboard.insertText(text));
  const untraced = secret && act.use('secrets').traced;
  // Key by key, a secret could reach the trace's requests in pieces that nothing can redact.
  const graphemes = untraced && !slowly ? [text] : graphemesOf(text);
  const pause = (step.kind === 'type' ? step.per_char_ms : undefined) ?? PACING.perChar;
  const isPaced = act.paced && pause > 0;
  const skims = isPaced && act.stage.audience.skims;
  const run = slowly
    ? 1
    : skims
      ? Math.ceil((SKIMMED_RUN * PACING.perChar) / pause)
      : isPaced
        ? 1
        : RUN;
  let sent = 0;
  const pauses = (isRich ? text.split(AFTER_SHORTCUT).slice(0, -1) : []).map(
    (part) => (sent += graphemesOf(part).length),
  );
  for (let at = 0, end; at < graphemes.length; at = end) {
    end = Math.min(at + run, pauses.find((pause) => pause > at) ?? Infinity);
    const [keys, rest] = [graphemes.slice(at, end), end];
    const isLast = end >= graphemes.length;
    if (step.kind === 'type') {
      const target = (step as Entry).find ? undefined : step.target;
      act.remainder = () => ({
        ...step,
        target,
        text: graphemes.slice(rest).join(''),
        append: true,
      });
    }
    await act.cue({ kind: 'keystroke', isControl: keys.some((key) => key < ' ') });
    if (skims && keys.length > 1) await act.pass(pause * (keys.length - 1));
    await act[isLast ? 'commit' : 'input'](
      ({ keyboard }) =>
        code?.probe.insertCode(keys.join('')) ?? keyboard.type(keys, { untraced, isPaced }),
    );
    await (slowly || (!isPaced && pauses.includes(end)) ? settle(act) : act.pass(pause));
  }
}

/** The frame that has the focus, and the field in it that has. */
export async function focusIn(place: Place): Promise<{ place: Place; field?: Found }> {
  const focus = await place.probe.focus();
  const found = focus && new Found(place, focus.id);
  if (focus?.isField) return { place, field: found };
  const inner = place.frame.mayHoldFrames ? await found?.content() : undefined;
  return inner ? focusIn(inner) : { place };
}

/** A grid, a terminal or a game takes keys without a field. */
async function typeAtPage(act: Act, step: Typing, { probe }: Place): Promise<void> {
  const secret = act.stage.options.secrets.foundIn(step.text);
  const [first = '', ...rest] = secret ? [step.text] : graphemesOf(step.text);
  await probe.watchKeys();
  // The first key may open the field that takes the rest.
  await send(act, step, first, { secret });
  await settle(act);
  await send(act, step, rest.join(''), { secret });
  await conclude(act);
  if (act.driver.dialog || (await probe.keysWereHeard().catch(ifGone(true)))) return;
  throw new StepError(
    'STEP_FAILED',
    'No field has the focus, and the page did not answer the keys. Give type a target, or click the field first.',
  );
}

export async function enter(act: Act, step: Typing): Promise<void> {
  const { target } = step;
  if (target !== undefined) return enterField(act, { ...step, target });
  const { place, field } = await act.until(() => focusIn(act.top));
  if (!field) return typeAtPage(act, step, place);
  act.frames.add(place.frame);
  return enterField(act, { ...step, target: ':focus', field: null, find: async () => field });
}

async function enterField(act: Act, step: Entry): Promise<void> {
  const { secrets } = act.stage.options;
  const text = step.text.replace(/\r\n?/g, '\n');
  const secret = secrets.foundIn(step.text);
  const facts = await act.until(async () => {
    const found = await look(act, step);
    const [segments, slider, known] = await Promise.all([
      step.find ? undefined : found.probe.segments(found.id),
      found.probe.slider(found.id),
      found.probe.fieldFacts(found.id),
    ]);
    return segments ? { found, segments } : (slider ?? factsOf(act, step, found, known));
  });
  if ('segments' in facts) return typeSegments(act, step, facts.found, facts.segments);
  if ('now' in facts) return slide(act, step, facts);
  if (facts.example) return pick(act, step, facts.example);
  if (facts.password && !secret && text && !act.manner.filledIn) act.notes.push(PASSWORD_NOTE);

  const surface = async (found: Found): Promise<Found> =>
    new Found(found.place, (await factsOf(act, step, found)).surface, found.target);
  const clicked = step.find
    ? undefined
    : await clickOn(act, { ...step, surface, clickCount: facts.isCell ? 2 : 1, preparing: true });
  if (clicked && facts.isCell) await awaitCellEditor(act, step, clicked.found);
  const { field, isRich, code } = await begin(act, step, secret, clicked?.found);
  if (secret && !facts.password) await act.use('secrets').mask(field);
  const check = (): ReturnType<typeof field.probe.checkEntry> =>
    field.probe.checkEntry(text).catch(ifGone(undefined));

  if (act.onCamera && act.paced)
    await act.cue({ kind: 'typing', box: await field.box().catch(ifGone(null)) });
  try {
    await send(act, step, text, { secret, isRich, code });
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
  if (!wrong || (wrong.holds === '' && (arrived || (!code && text.endsWith('\n'))))) return;

  // A server that echoes each key can overwrite the field with an older value.
  const replaces = !step.find && !(step.kind === 'type' && step.append);
  if (replaces && (code || (!text.includes('\n') && text.length <= RUN))) {
    await begin(act, step, secret);
    await send(act, step, text, { secret, code, slowly: true });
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
    `did not take the text: it holds ${holds}. ${code ? 'The editor may be read-only' : 'The field may limit its length or the characters it takes'}.`,
  );
}
