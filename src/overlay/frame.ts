import type { Viewport } from '../demo/demo.js';
import type { FrameOptions } from '../demo/style.js';
import type { Box } from './cues.js';
import { boxOf, centreOf, grow } from './geometry.js';
import { layer, type Layer, type Pen } from './layer.js';
import { createLook, type Measure, type Theme } from './look.js';
import { clipTo, dropShadow, fillBox, strokeBox, traceBox } from './shapes.js';
import { drawText, shorten } from './text.js';

/** The page shrinks by this much, which takes the video's usual scale of 1.5 to a round 1.25. */
const SCALE = 5 / 6;
const BACKGROUND = ['#5b5bf0', '#a855c9', '#f59a6b'];
const LIGHT = { bar: '#f1f1f4', field: '#ffffff', text: '#4a4a55', edge: 'rgba(0, 0, 0, 0.12)' };
const DARK = {
  bar: '#26262c',
  field: '#16161a',
  text: '#c3c3cd',
  edge: 'rgba(255, 255, 255, 0.14)',
};

/** A window on a background, the same size in all as the viewport and in the same units. */
export interface WindowFrame {
  /** Where the page goes, and the scene's layers with it. */
  page: Box;
  /** `page.width / viewport.width`. */
  scale: number;
  /** Background, shadow and title bar. It never changes, so paint it once. */
  paintBackdrop(pen: Pen): void;
  /** Goes over the page: its rounded corners, and the address. */
  layers(address: string): Layer[];
}

/** An address as a browser shows it: no scheme, no credentials, no bare slash. */
export function shownAddress(address: string, host?: string): string {
  if (!/^https?:/.test(address) || !URL.canParse(address)) return '';
  const url = new URL(address);
  const rest = (url.pathname + url.search).replace(/^\/$/, '');
  try {
    return (host ?? url.host) + decodeURI(rest);
  } catch {
    return (host ?? url.host) + rest;
  }
}

export function windowFrame(
  options: FrameOptions,
  { theme, viewport, measure }: { theme: Theme; viewport: Viewport; measure: Measure },
): WindowFrame {
  const look = createLook(theme, viewport, measure);
  const colors = options.dark ? DARK : LIGHT;
  const screen = boxOf(viewport);
  const [width, height] = [viewport.width * SCALE, viewport.height * SCALE];
  // Multiples of four fall on even pixels of the video, where its colour samples are.
  const snap = (length: number): number => Math.round(length / 4) * 4;
  const barHeight = snap(
    Math.min(look.phone ? 44 : 36 * look.unit, (viewport.height - height) / 2),
  );
  const bar = options.addressBar === false ? 0 : barHeight;
  const x = snap((viewport.width - width) / 2);
  const page = { x, y: snap((viewport.height - height + bar) / 2), width, height };
  const outer = { ...page, y: page.y - bar, height: height + bar };
  const radius = look.phone ? 22 : 11 * look.unit;
  const fieldWidth = look.phone ? width - 28 : width * 0.46;
  const field = {
    x: page.x + (width - fieldWidth) / 2,
    y: outer.y + bar * 0.18,
    width: fieldWidth,
    height: bar * 0.64,
  };

  const paintGround = (pen: Pen): void => {
    const stops = [options.background ?? theme.backdrop ?? BACKGROUND].flat();
    const gradient = pen.createLinearGradient(0, 0, viewport.width, viewport.height);
    stops.forEach((stop, index) => gradient.addColorStop(index / (stops.length - 1 || 1), stop));
    pen.fillStyle = stops.length > 1 ? gradient : stops[0];
    pen.fillRect(0, 0, screen.width, screen.height);
    dropShadow(pen, outer, radius, 40 * look.unit, 0.36);
    strokeBox(pen, grow(outer, 0.5), radius + 0.5, colors.edge);
  };

  const corners = [0, 1, 2, 3].slice(bar ? 2 : 0).map((corner) => {
    const size = Math.ceil(radius) + 2;
    const square = {
      x: corner % 2 ? outer.x + outer.width - size + 1 : outer.x - 1,
      y: corner > 1 ? outer.y + outer.height - size + 1 : outer.y - 1,
      width: size,
      height: size,
    };
    return layer(`corner-${corner}`, square, [], (pen) => {
      clipTo(pen, square);
      pen.beginPath();
      traceBox(pen, screen, 0);
      traceBox(pen, outer, radius);
      pen.clip('evenodd');
      paintGround(pen);
    });
  });

  return {
    page,
    scale: SCALE,
    paintBackdrop(pen) {
      pen.save();
      paintGround(pen);
      fillBox(pen, outer, radius, colors.bar);
      if (bar) fillBox(pen, { ...page, y: page.y - 1, height: 1 }, 0, colors.edge);
      (bar && !look.phone ? ['#ff5f57', '#febc2e', '#28c840'] : []).forEach((color, index) => {
        const dot = { x: outer.x + bar * (0.42 + 0.5 * index), y: outer.y + bar * 0.35 };
        fillBox(pen, { ...dot, width: bar * 0.3, height: bar * 0.3 }, bar, color);
      });
      pen.restore();
    },
    layers(address) {
      if (!bar) return corners;
      const addressBar = layer('address', grow(field, 1), [address], (pen) => {
        const font = look.font(bar * 0.33, 400);
        const text = shorten(look, shownAddress(address, options.host), font, field.width - bar);
        fillBox(pen, field, look.phone ? bar : bar * 0.2, colors.field);
        const style = { font, color: colors.text, align: 'center', rightToLeft: false } as const;
        drawText(pen, text, centreOf(field), style);
      });
      return [...corners, addressBar];
    },
  };
}
