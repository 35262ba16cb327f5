import type { Viewport } from '../../demo/demo.js';
import { fittedScale } from '../../overlay/camera.js';
import type { Box } from '../../overlay/cues.js';
import { boxOf, grow, intersection } from '../../overlay/geometry.js';
import type { Survey } from '../survey.js';
import { frame, startOf, type Lens } from './framing.js';
import { subjectAt } from './subjects.js';

/** The plain look's camera: the page fills the picture, and its scale counts from there. */
export function plainLens(viewport: Viewport): Lens {
  const window = boxOf(viewport);
  return {
    window,
    stage: viewport,
    wide: 1,
    sharp: 4,
    legible: viewport.width / 70,
  };
}

/** The part of the page that a `zoom` step shows in the plain look, framed as a film's shots are. */
export function plainZoom(
  viewport: Viewport,
  element: Box,
  asked: number | undefined,
  survey: Survey,
): Box | undefined {
  const lens = plainLens(viewport);
  const box = intersection(element, lens.window);
  const most = box && (asked ?? fittedScale(viewport, box));
  if (!box || !most || most <= 1) return undefined;
  const shares = asked ? [1] : [1, 0.95, 0.9, 0.85];
  const subject = startOf(lens, grow(box, 8), most, survey.rightToLeft);
  const { wishes } = subjectAt(lens, box, undefined, survey);
  const { crop } = frame(lens, {
    subject,
    motifs: [{ box: subject, wishes, surveys: [survey] }],
    scales: shares.map((share) => ({ scale: Math.max(1, most * share), cost: 5 * (1 - share) })),
  }).view;
  // Whole pixels, so that the page is not resampled once the camera rests.
  return { ...crop, x: Math.floor(crop.x), y: Math.floor(crop.y) };
}
