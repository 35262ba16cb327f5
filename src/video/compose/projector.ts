import { createCanvas, type Canvas } from '@napi-rs/canvas';
import type { Box, Point, TimedCue } from '../../overlay/cues.js';
import { boxOf, type Camera } from '../../overlay/geometry.js';
import { layer, type Layer } from '../../overlay/layer.js';
import type { Logo } from '../../overlay/layers/chapter.js';
import type { Picture, Scene } from '../../overlay/scene.js';
import { scaleBox } from '../boxes.js';
import type { Plan } from '../plan.js';
import type { YuvFrame } from './yuv.js';

/** Where an origin lies in the video, and how many of its pixels make a unit. */
export interface Placement extends Point {
  scale: number;
}

/** A layer that is large and simple enough to be worth painting without Skia. */
export interface PlaneLayer extends Layer {
  /** Paints what falls in `area`, all of whose sides are even. */
  paintPlanes(frame: YuvFrame, area: Box): void;
}

/** What to paint at one moment, in pixels of the video, from back to front. */
export interface Frame {
  /** The first is the backdrop, which seldom changes. Any that paint planes come next. */
  under: (Layer | PlaneLayer)[];
  /** The app shows within this, if at all, and so do the layers `inside`. */
  card: Box | null;
  radius: number;
  /** The height of what a layer hides of the app at the card's top. */
  bar?: number;
  app: Placement;
  /** A bitmap that was shot from here needs no scaling. */
  viewpoint?: Camera;
  inside: Layer[];
  over: Layer[];
}

/** A look: what it makes of the cues. Times must not go back. */
export interface Projector {
  add(cue: TimedCue): void;
  at(time: number): Frame;
  /** The app alone, with no cursor, ring or subtitle. */
  poster(time: number): Frame;
}

export function placedBox(box: Box, { x, y, scale }: Placement): Box {
  return { ...scaleBox(box, scale), x: x + box.x * scale, y: y + box.y * scale };
}

export function placed(inner: Layer, placement: Placement): Layer {
  return layer(inner.name, placedBox(inner.bounds, placement), [inner.key], (pen) => {
    pen.translate(placement.x, placement.y);
    pen.scale(placement.scale, placement.scale);
    inner.paint(pen);
  });
}

/** The plain look: the app fills the picture, or a window that stays where it is. */
export class PlainProjector implements Projector {
  private readonly scene: Scene;
  private readonly backdrop?: Canvas;

  constructor(
    private readonly plan: Plan,
    logo?: Logo,
  ) {
    const { frame, layout } = plan;
    this.scene = plan.newScene(logo);
    if (!frame) return;
    const pen = createCanvas(layout.width, layout.height).getContext('2d');
    pen.fillStyle = '#ffffff';
    pen.fillRect(0, 0, layout.width, layout.height);
    pen.scale(layout.scale, layout.scale);
    frame.paintBackdrop(pen);
    this.backdrop = pen.canvas;
  }

  add(cue: TimedCue): void {
    this.scene.add(cue);
  }

  at(time: number): Frame {
    return this.frameOf(this.scene.at(time));
  }

  poster(time: number): Frame {
    return this.frameOf({ ...this.scene.at(time), layers: [] });
  }

  private frameOf({ camera, layers, address }: Picture): Frame {
    const { backdrop } = this;
    const { layout, frame } = this.plan;
    const { page, density } = layout;
    const scale = camera.scale * density;
    return {
      under: backdrop
        ? [layer('backdrop', boxOf(layout), [], (pen) => pen.drawImage(backdrop, 0, 0))]
        : [],
      card: page,
      radius: 0,
      app: { x: page.x - camera.x * scale, y: page.y - camera.y * scale, scale },
      viewpoint: camera,
      inside: layers.map((one) => placed(one, { ...page, scale: density })),
      over: (frame?.layers(address) ?? []).map((one) =>
        placed(one, { x: 0, y: 0, scale: layout.scale }),
      ),
    };
  }
}
