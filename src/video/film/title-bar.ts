import type { FrameOptions } from '../../demo/style.js';
import type { Box } from '../../overlay/cues.js';
import { shownAddress } from '../../overlay/frame.js';
import { around, centreOf } from '../../overlay/geometry.js';
import { layer, type Layer } from '../../overlay/layer.js';
import type { Look } from '../../overlay/look.js';
import { fillBox } from '../../overlay/shapes.js';
import { drawText, shorten } from '../../overlay/text.js';

const LIGHT = { bar: '#f4f4f6', text: '#6b6b76', edge: '#e1e1e6' };
const DARK = { bar: '#232329', text: '#a0a0ac', edge: '#33333b' };
const BUTTONS = ['#ff6a5f', '#fdbc40', '#34c84a'];
const LOCAL = /^(localhost|[\w.-]+\.localhost|[\d.]+|\[[\da-f:]+\])(:\d+)?(?=\/|$)/;

export function isLocal(host: string): boolean {
  return LOCAL.test(host);
}

/** A quiet bar, drawn in proportion to its height. A developer's host and a query mean nothing to a viewer. */
export function titleBar(
  look: Look,
  bar: Box,
  address: string,
  { dark, host }: FrameOptions,
): Layer {
  const colors = dark ? DARK : LIGHT;
  const [place = ''] = shownAddress(address, host).split('?');
  const text = host ? place : isLocal(place) ? '' : place;
  const unit = bar.height / 40;
  return layer('title-bar', bar, [text], (pen) => {
    fillBox(pen, bar, 0, colors.bar);
    fillBox(pen, { ...bar, y: bar.y + bar.height - unit, height: unit }, 0, colors.edge);
    const middle = centreOf(bar);
    BUTTONS.forEach((color, index) => {
      const at = { x: bar.x + (26 + 22 * index) * unit, y: middle.y };
      fillBox(pen, around(at, 6.5 * unit), bar.height, color);
    });
    const font = look.font(17 * unit, 500);
    const style = { font, color: colors.text, align: 'center', rightToLeft: false } as const;
    drawText(pen, shorten(look, text, font, bar.width - 200 * unit), middle, style);
  });
}
