import type { Box, Note } from '../../overlay/cues.js';
import { areaOf, centreOf, grow, intersection, union, WIDE } from '../../overlay/geometry.js';
import { Dialog } from '../../overlay/layers/dialog.js';
import { Menu } from '../../overlay/layers/menu.js';
import { notePlaces } from '../../overlay/layers/note.js';
import { Tooltip } from '../../overlay/layers/tooltip.js';
import type { Look } from '../../overlay/look.js';
import type { Survey } from '../survey.js';
import type { Fact } from '../take.js';
import { fit, type Lens } from './framing.js';
import { factsOf } from './passages.js';
import { inksIn, scaleFor } from './subjects.js';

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

/** The area of text under a box, and a part of that of pictures, controls and toasts. */
function hiddenBy({ inks, panels }: Survey, box: Box): number {
  const under = (boxes: Box[]): number =>
    boxes.reduce((sum, one) => sum + areaOf(intersection(one, box)), 0);
  const small = panels.filter((panel) => panel.height < 160 && (panel.floats || panel.width < 500));
  return 2 * under(inks.filter((ink) => ink.size)) + 0.3 * under([...inks, ...small]);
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
  const held = inksIn(survey, element).filter((ink) => ink.size > 0);
  /** A note above or below a wide ring points at its own middle. */
  const missesBy = (place: Box): number => {
    const { x } = centreOf(place);
    const gaps = held.map((ink) => Math.abs(centreOf(ink).x - x) + 200 - Math.min(200, ink.width));
    return place.width < element.width && held.length > 0 ? Math.min(...gaps) : 0;
  };
  const places = [0, -0.25, 0.25, -0.75, 0.75, -0.5, 0.5, -1, 1].flatMap((along) =>
    notePlaces(look, grow(element, 5), { ...note, along }).map(({ side, box: place }) => {
      const lost = Math.max(0, 1 - fit(lens, grow(union(box, place), 16)) / scale);
      // Beside the ring stands its label, or the rest of its row.
      const awkward = 150 * Math.abs(along) + (side === 'left' || side === 'right' ? 400 : 0);
      const cost = hiddenBy(survey, grow(place, 4)) + 12_000 * lost + awkward + 2 * missesBy(place);
      return { note: { ...note, side, along }, box: grow(place, 6), cost };
    }),
  );
  return places.reduce((best, one) => (one.cost < best.cost ? one : best));
}
