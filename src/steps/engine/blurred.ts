import { ifGone } from '../../dom/protocol.js';
import type { Cue } from '../../overlay/cues.js';
import type { Frame } from '../targets/found.js';
import type { StageState } from './state.js';

interface Acting {
  stage: StageState;
  onCamera: boolean;
  frames: Set<Frame>;
}

/** Learns what the blurs hide. A dialog freezes the page, so this is asked before each step. */
export async function noteBlurred(act: Acting): Promise<void> {
  const { driver, blurs, blurred } = act.stage;
  if (blurs.length === 0 || !act.onCamera || driver.dialog) return;
  for (const { probe } of new Set([driver.top, ...act.frames])) {
    for (const text of await probe.blurredTexts(blurs).catch(ifGone([]))) blurred.add(text);
  }
}

/** Menus and dialogs are drawn outside the page, where no blur reaches, so their text is masked. */
export async function obeyingBlurs(act: Acting, cue: Cue): Promise<Cue> {
  const hide = (text: string): string => act.stage.blurred.hide(text);
  if (cue.kind === 'menu') {
    await noteBlurred(act);
    return { ...cue, options: cue.options.map(hide) };
  }
  if (cue.kind === 'download') return { ...cue, name: hide(cue.name) };
  if (cue.kind === 'tooltip') return { ...cue, text: hide(cue.text) };
  if (cue.kind === 'answer') return { ...cue, text: cue.text && hide(cue.text) };
  if (cue.kind !== 'dialog' || !cue.dialog) return cue;
  const { message, defaultValue } = cue.dialog;
  return {
    ...cue,
    dialog: { ...cue.dialog, message: hide(message), defaultValue: hide(defaultValue) },
  };
}
