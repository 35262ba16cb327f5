import type { Box, Note } from '../../overlay/cues.js';
import { areaOf, grow, intersection, union, WIDE } from '../../overlay/geometry.js';
import { Dialog } from '../../overlay/layers/dialog.js';
import { Menu } from '../../overlay/layers/menu.js';
import { notePlaces } from '../../overlay/layers/note.js';
import { Tooltip } from '../../overlay/layers/tooltip.js';
import type { Look } from '../../overlay/look.js';
import type { Survey } from '../survey.js';
import type { Fact } from '../take.js';
import { fit, type Lens } from './framing.js';
import { factsOf } from './passages.js';
import { scaleFor } from './subjects.js';

// What the overlay draws is in no survey, and the camera has to hold it too.

/** The list of a `select` and the tooltip of a `hover`. */
export function panelsOf(look: Look, facts: Fact[]): Box[] {
  const [menu, tooltip] = [new Menu(look), new Tooltip(look)];
  return factsOf(facts, 'menu', 'tooltip').flatMap((cue) => {
    menu.cue(cue);
    tooltip.cue(cue);
    const panel = cue.kind === 'menu' ? menu.panelAt(cue.at) : tooltip.panel;
    return panel ? grow(panel, 8) : [];
  });
}

/** The native dialog that a step opened. */
export function dialogOf(look: Look, facts: Fact[]): Box | undefined {
  const opened = factsOf(facts, 'dialog').find((cue) => cue.dialog);
  if (!opened) return undefined;
  const dialog = new Dialog(look, () => WIDE);
  dialog.cue(opened);
  return grow(dialog.panel!, 40);
}

/** The area of text and pictures under a box. */
function hiddenBy({ inks }: Survey, box: Box): number {
  return inks.reduce((sum, ink) => sum + areaOf(intersection(ink, box)) * (ink.size ? 1 : 0.2), 0);
}

/** Sizes a ring's note for its shot, and puts it where it hides least and costs the shot no closeness. */
export function placeNote(
  { lens, look, survey }: { lens: Lens; look: Look; survey: Survey },
  ringed: { element: Box; box: Box; size: number },
  given: Note,
): { note: Note; box: Box } {
  const { element, box, size } = ringed;
  const scale = Math.max(lens.wide, Math.min(scaleFor(lens, size), 0.8 * fit(lens, box)));
  const note = { ...given, size: (1.2 * lens.legible) / scale };
  const costOf = (place: Box): number =>
    hiddenBy(survey, place) + 4000 * Math.max(0, 1 - fit(lens, union(box, place)) / scale);
  const [place] = notePlaces(look, grow(element, 5), note).sort(
    (a, b) => costOf(a.box) - costOf(b.box),
  );
  return { note: { ...note, side: place!.side }, box: grow(place!.box, 6) };
}
