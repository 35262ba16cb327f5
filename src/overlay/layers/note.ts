import type { Box, Note } from '../cues.js';
import { areaOf, boxOf, centreOf, clamp, contains, grow, intersection } from '../geometry.js';
import { layer, type Layer } from '../layer.js';
import type { Look } from '../look.js';
import { dropShadow, fillBox } from '../shapes.js';
import { drawText, wrap } from '../text.js';

/** In ems of the note's font. */
const NOTE = { width: 19, padX: 0.75, padY: 0.42, line: 1.3, gap: 0.7, tip: 0.36, shadow: 0.8 };
const SIDES = ['below', 'above', 'right', 'left'] as const;

function layOut(look: Look, { text, size = 17 * Math.max(1, look.unit) }: Note) {
  const font = look.font(size, 600);
  const lines = wrap(look, text, font, Math.min(NOTE.width * size, look.viewport.width * 0.8));
  const width = Math.max(0, ...lines.map((line) => line.width)) + 2 * NOTE.padX * size;
  return { font, lines, width, height: (lines.length * NOTE.line + 2 * NOTE.padY) * size };
}

/** Where a note can stand around a ring, the likeliest first. If nowhere, it stands inside. */
export function notePlaces(look: Look, ring: Box, note: Note): { side?: Note['side']; box: Box }[] {
  const { font, width, height } = layOut(look, note);
  const [screen, gap, middle] = [
    grow(boxOf(look.viewport), -6),
    NOTE.gap * font.size,
    centreOf(ring),
  ];
  const slid = (side: number, own: number): number =>
    ((note.along ?? 0) * Math.abs(side - own)) / 2;
  const x = clamp(
    middle.x - width / 2 + slid(ring.width, width),
    screen.x,
    screen.x + screen.width - width,
  );
  const y = clamp(
    middle.y - height / 2 + slid(Math.max(ring.height, height), height),
    screen.y,
    screen.y + screen.height - height,
  );
  const corners = {
    below: { x, y: ring.y + ring.height + gap },
    above: { x, y: ring.y - gap - height },
    right: { x: ring.x + ring.width + gap, y },
    left: { x: ring.x - gap - width, y },
  };
  const places = SIDES.map((side) => ({ side, box: { ...corners[side], width, height } }));
  const free = places.filter(({ box }) => contains(screen, box));
  const seen = intersection(ring, screen) ?? screen;
  const inside = { x, y: seen.y + seen.height - gap - height, width, height };
  return free.length > 0 && areaOf(seen) > 0 ? free : [{ box: inside }];
}

/** The callout beside a ring. */
export function noteLayer(look: Look, ring: Box, note: Note, alpha: number): Layer {
  const { font, lines } = layOut(look, note);
  const places = notePlaces(look, ring, note);
  const { box, side } = places.find((place) => place.side === note.side) ?? places[0]!;
  const { color, plate = color, note: ink } = look.theme.highlight;
  const [tip, own] = [NOTE.tip * font.size, centreOf(box)];
  // The tip points at the middle of the ring, or of the note where that is the shorter.
  const middle = {
    x: (ring.width > box.width ? own : centreOf(ring)).x,
    y: (ring.height > box.height ? own : centreOf(ring)).y,
  };
  const inner = grow(box, -Math.min(font.size, box.height / 2));
  const at = {
    x:
      side === 'right'
        ? box.x
        : side === 'left'
          ? box.x + box.width
          : clamp(middle.x, inner.x, inner.x + inner.width),
    y:
      side === 'below'
        ? box.y
        : side === 'above'
          ? box.y + box.height
          : clamp(middle.y, inner.y, inner.y + inner.height),
  };
  return layer(
    'note',
    grow(box, NOTE.shadow * font.size + 1),
    [alpha, note.text, at.x, at.y],
    (pen) => {
      pen.globalAlpha = alpha;
      dropShadow(pen, box, font.size / 2, NOTE.shadow * font.size, 0.22);
      fillBox(pen, box, font.size / 2, plate);
      pen.beginPath();
      for (const [dx, dy] of side
        ? ([
            [-1, 0],
            [0, -1],
            [1, 0],
            [0, 1],
          ] as const)
        : []) {
        pen.lineTo(at.x + dx * tip, at.y + dy * tip);
      }
      pen.fill();
      lines.forEach(({ text }, row) => {
        const y = box.y + (NOTE.padY + (row + 0.5) * NOTE.line) * font.size;
        drawText(pen, text, { x: centreOf(box).x, y }, { font, color: ink, align: 'center' });
      });
    },
  );
}
