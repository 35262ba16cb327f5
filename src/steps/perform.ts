import type { Step, StepKind, StepOf } from '../demo/steps.js';
import type { Act } from './engine/act.js';
import { dialog } from './dialog.js';
import { drag } from './drag.js';
import { noteBlurred } from './engine/blurred.js';
import { expect } from './expect.js';
import { press } from './keys.js';
import { goto, tab } from './navigation.js';
import { skips } from './optional.js';
import { click, hover, tick } from './pointer.js';
import { request } from './request.js';
import { scroll } from './scroll.js';
import { select } from './select.js';
import { awaitRedirect } from './settle/settle.js';
import { blur, chapter, mark, screenshot, speed, subtitle, wait } from './show.js';
import { clock, seed } from './time.js';
import { enter } from './typing.js';
import { upload } from './upload.js';

/** The steps that work the page, and so must not race it to its next address. */
const ACTIONS = {
  click,
  double_click: click,
  right_click: click,
  hover,
  check: tick,
  uncheck: tick,
  type: enter,
  fill: enter,
  press,
  select,
  upload,
  drag,
  scroll,
  goto,
};

const PERFORMERS: { [Kind in StepKind]: (act: Act, step: StepOf<Kind>) => Promise<void> } = {
  subtitle,
  highlight: mark,
  ...ACTIONS,
  request,
  tab,
  dialog,
  wait,
  clock,
  seed,
  expect,
  zoom: mark,
  chapter,
  speed,
  screenshot,
  blur,
};

export async function performStep(act: Act, step: Step): Promise<void> {
  if (step.kind in ACTIONS) await awaitRedirect(act);
  await act.stage.dismiss?.();
  if (await skips(act, step)) return;
  if (step.kind in ACTIONS) act.stage.notices = new Map();
  await noteBlurred(act);
  return (PERFORMERS[step.kind] as (act: Act, step: Step) => Promise<void>)(act, step);
}
