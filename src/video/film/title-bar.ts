import type { FrameOptions } from '../../demo/style.js';
import type { Box } from '../../overlay/cues.js';
import { shownAddress } from '../../overlay/frame.js';
import { centreOf } from '../../overlay/geometry.js';
import { layer, type Layer } from '../../overlay/layer.js';
import type { Look } from '../../overlay/look.js';
import { fillBox } from '../../overlay/shapes.js';
import { drawText, shorten } from '../../overlay/text.js';

const LIGHT = { bar: '#f4f4f6', dot: '#d3d3da', text: '#6b6b76', edge: '#e1e1e6' };
const DARK = { bar: '#232329', dot: '#4a4a54', text: '#a0a0ac', edge: '#33333b' };
const LOCAL = /^(localhost|[\w.-]+\.localhost|[\d.]+|\[[\da-f:]+\])(:\d+)?(?=\/|$)/;

export function isLocal(host: string): boolean {
  return LOCAL.test(host);
}

/** A quiet bar, in CSS pixels above the page. A developer's host and a query mean nothing to a viewer. */
export function titleBar(
  look: Look,
  bar: Box,
  address: string,
  { dark, host }: FrameOptions,
): Layer {
  const colors = dark ? DARK : LIGHT;
  const [place = ''] = shownAddress(address, host).split('?');
  const text = host ? place : isLocal(place) ? '' : place;
  return layer('title-bar', bar, [text], (pen) => {
    fillBox(pen, bar, 0, colors.bar);
    fillBox(pen, { ...bar, y: bar.y + bar.height - 1, height: 1 }, 0, colors.edge);
    const middle = centreOf(bar);
    for (const index of [0, 1, 2]) {
      fillBox(pen, { x: 15 + 17 * index, y: middle.y - 5.5, width: 10, height: 10 }, 5, colors.dot);
    }
    const font = look.font(12.5, 500);
    const style = { font, color: colors.text, align: 'center', rightToLeft: false } as const;
    drawText(pen, shorten(look, text, font, bar.width - 160), middle, style);
  });
}
