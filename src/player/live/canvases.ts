import type { Box } from '../../overlay/cues.js';
import { intersection } from '../../overlay/geometry.js';
import type { Layer } from '../../overlay/layer.js';
import { element } from './host.js';

/** Shows layers in a page, each on a canvas of its own size, so that a frame costs little. */
export class Canvases {
  readonly element = element('div', { 'aria-hidden': 'true' });
  private readonly shown = new Map<string, { canvas: HTMLCanvasElement; key: string }>();
  private readonly ruler = element('canvas').getContext('2d')!;

  readonly measure = (text: string, font: string): number => {
    this.ruler.font = font;
    return this.ruler.measureText(text).width;
  };

  /** Answers whether anything changed. */
  show(layers: readonly Layer[], screen: Box): boolean {
    const keys = (): string => [...this.shown.values()].map(({ key }) => key).join();
    const before = keys();
    for (const [name, { canvas }] of this.shown) {
      if (layers.some((layer) => layer.name === name)) continue;
      canvas.remove();
      this.shown.delete(name);
    }
    layers.forEach((layer, order) => {
      const key = `${layer.key}|${devicePixelRatio}`;
      const old = this.shown.get(layer.name);
      const canvas = old?.canvas ?? this.element.appendChild(element('canvas'));
      canvas.style.zIndex = String(order);
      if (old?.key === key) return;
      this.shown.set(layer.name, { canvas, key });
      paint(canvas, layer, intersection(layer.bounds, screen) ?? { ...screen, width: 0 });
    });
    return keys() !== before;
  }

  clear(): void {
    this.element.replaceChildren();
    this.shown.clear();
  }
}

/** The canvas lies on whole device pixels, or the browser would resample it. */
function paint(canvas: HTMLCanvasElement, layer: Layer, area: Box): void {
  const ratio = devicePixelRatio;
  const [left, top] = [Math.floor(area.x * ratio), Math.floor(area.y * ratio)];
  canvas.width = Math.ceil(area.width * ratio) + 1;
  canvas.height = Math.ceil(area.height * ratio) + 1;
  Object.assign(canvas.style, {
    left: `${left / ratio}px`,
    top: `${top / ratio}px`,
    width: `${canvas.width / ratio}px`,
    height: `${canvas.height / ratio}px`,
  });
  const pen = canvas.getContext('2d')!;
  pen.setTransform(ratio, 0, 0, ratio, -left, -top);
  layer.paint(pen);
}
