import type { Box } from './cues.js';
import { grow } from './geometry.js';
import type { Pen } from './layer.js';

/** Adds a rounded box to the current path. */
export function traceBox(pen: Pen, { x, y, width, height }: Box, radius: number): void {
  pen.roundRect(x, y, width, height, Math.max(0, Math.min(radius, width / 2, height / 2)));
}

export function fillBox(pen: Pen, box: Box, radius: number, color: string): void {
  pen.beginPath();
  traceBox(pen, box, radius);
  pen.fillStyle = color;
  pen.fill();
}

export function strokeBox(pen: Pen, box: Box, radius: number, color: string, width = 1): void {
  pen.beginPath();
  traceBox(pen, box, radius);
  pen.strokeStyle = color;
  pen.lineWidth = width;
  pen.stroke();
}

export function clipTo(pen: Pen, box: Box, radius = 0): void {
  pen.beginPath();
  traceBox(pen, box, radius);
  pen.clip();
}

/**
 * A soft shadow that reaches at most `reach` beyond the box. It is stacked from flat shapes,
 * because `shadowBlur` ignores the pen's scale and is slow without a GPU.
 */
export function dropShadow(pen: Pen, box: Box, radius: number, reach: number, depth = 0.2): void {
  const steps = Math.min(24, Math.ceil(reach / 2));
  const lowered = { ...box, y: box.y + reach * 0.3 };
  for (let step = 0; step < steps; step++) {
    const share = (step + 0.5) / steps;
    const spread = reach * (0.7 - share);
    const alpha = (2 * depth * share) / steps;
    fillBox(pen, grow(lowered, spread), radius + spread, `rgba(0, 0, 0, ${alpha.toFixed(4)})`);
  }
}

/** The colours of the browser's own menus and dialogs, which a capture does not show. */
export const NATIVE = { panel: '#ffffff', text: '#1d1d22', muted: '#55555f', accent: '#1a66e0' };
export const PANEL_SHADOW = 22;

export function nativePanel(pen: Pen, box: Box, radius: number): void {
  dropShadow(pen, box, radius, PANEL_SHADOW);
  strokeBox(pen, grow(box, 0.5), radius, 'rgba(0, 0, 0, 0.14)');
  fillBox(pen, box, radius, NATIVE.panel);
}
