import type { Canvas } from '@napi-rs/canvas';
import type { FrameOptions } from '../../demo/style.js';
import { inkOn } from '../../overlay/brand.js';
import type { Box, TimedCue } from '../../overlay/cues.js';
import { boxOf, centreOf, clamp, grow, type Camera } from '../../overlay/geometry.js';
import { layer, type Layer } from '../../overlay/layer.js';
import { Chapter, type Logo } from '../../overlay/layers/chapter.js';
import { createLook, type Look } from '../../overlay/look.js';
import { Scene } from '../../overlay/scene.js';
import { strokeBox } from '../../overlay/shapes.js';
import { resolveTheme } from '../../overlay/theme.js';
import { measure } from '../compose/fonts.js';
import { placed, type Frame, type Placement, type Projector } from '../compose/projector.js';
import type { Plan } from '../plan.js';
import type { Cut } from '../take.js';
import { paintBackdrop, WindowShadow } from './backdrop.js';
import { viewAt } from './camera.js';
import { Caption } from './caption.js';
import { isNarrow, wideView, type View } from './framing.js';
import type { FilmLayout } from './layout.js';
import { isLocal, titleBar } from './title-bar.js';

/** In pixels of the design size. Behind a card, the window sinks and shrinks a little. */
const WINDOW = { radius: 18, sinks: 36, shrinks: 0.035 };
/** The scale of what is pinned to the picture and not to the page, such as key caps. */
const PINNED_SCALE = 1.6;
const CURSOR_SIZE = 24;

/** The film look: a window on a backdrop, which grows to fill the stage as the camera closes in. */
export class FilmProjector implements Projector {
  private readonly scene: Scene;
  private readonly pageLook: Look;
  private readonly caption?: Caption;
  private readonly chapter: Chapter;
  private readonly backdrop: Canvas;
  private readonly shadow = new WindowShadow(WINDOW.radius);
  private readonly options: FrameOptions;
  /** Video pixels to one of the design size. */
  private readonly unit: number;

  constructor(
    private readonly plan: Plan,
    private readonly film: FilmLayout,
    private readonly cut: Cut,
    logo?: Logo,
  ) {
    const { theme: given, video, viewport } = plan.request;
    const cursor = { size: CURSOR_SIZE, ...given.cursor };
    const theme = resolveTheme({ ...given, cursor }, cut.setting);
    this.options = {
      dark: cut.setting.darkApp,
      ...(typeof video.frame === 'object' && video.frame),
    };
    const colors = [this.options.background ?? theme.backdrop!].flat();
    const ink = inkOn(...colors);
    this.unit = plan.layout.width / film.screen.width;
    this.backdrop = paintBackdrop(
      plan.layout,
      colors,
      this.options.background ? undefined : theme.glow,
    );
    this.scene = new Scene({ theme, viewport, measure, subtitles: false });
    this.pageLook = createLook(theme, viewport, measure);

    // A card is the bare backdrop, unless the theme gives it a colour.
    const card = given.chapter?.background
      ? theme.chapter
      : { ...theme.chapter, background: 'transparent', color: given.chapter?.color ?? ink };
    const look = createLook({ ...theme, chapter: card }, film.screen, measure);
    this.chapter = new Chapter(look, logo, 560);
    const { size, color, background } = given.subtitle ?? {};
    const style = {
      size: size ? size * look.unit : film.subtitleSize,
      color: color ?? (background ? inkOn(background) : ink),
      background,
    };
    if (video.subtitles) this.caption = new Caption(look, film.band, style);
  }

  add(cue: TimedCue): void {
    if (cue.kind === 'subtitle' || cue.kind === 'chapter') {
      this.caption?.cue(cue);
      this.chapter.cue(cue);
    }
    if (cue.kind === 'chapter') this.scene.add({ kind: 'idle', at: cue.at });
    else if (cue.kind === 'dialog' && cue.dialog) {
      const host = this.options.host ?? (isLocal(cue.dialog.host) ? 'This page' : cue.dialog.host);
      this.scene.add({ ...cue, dialog: { ...cue.dialog, host } });
    } else if (cue.kind !== 'zoom') this.scene.add(cue);
  }

  at(time: number): Frame {
    const { layers, address } = this.scene.at(time);
    const cover = this.chapter.coverAt(time);
    const { x, y } = centreOf(this.film.stage);
    const view = viewAt(this.cut.moves, time);
    const shrunk = { ...view, scale: view.scale * (1 - WINDOW.shrinks * cover) };
    const frame = this.frameOf(shrunk, { x, y: y + WINDOW.sinks * cover }, address, layers);
    const whole = { x: 0, y: 0, scale: this.unit };
    const words = [...this.chapter.layers(time), ...(this.caption?.layers(time) ?? [])];
    const over = words.map((one) => placed(one, whole));
    if (cover === 1) return { ...frame, card: null, under: [this.ground(1)], inside: [], over };
    return { ...frame, over: [...frame.over, ...(cover > 0 ? [this.ground(cover)] : []), ...over] };
  }

  poster(time: number): Frame {
    const { lens, screen } = this.film;
    const shot = this.cut.moves.findLast(({ start }) => start <= time)!.view;
    return this.frameOf(
      isNarrow(lens) ? shot : wideView(lens),
      centreOf(boxOf(screen)),
      this.scene.at(time).address,
      [],
    );
  }

  private ground(alpha: number): Layer {
    return layer('backdrop', boxOf(this.plan.layout), [alpha], (pen) => {
      pen.globalAlpha = alpha;
      pen.drawImage(this.backdrop, 0, 0);
    });
  }

  private frameOf(
    { crop, scale: own }: View,
    middle: Omit<Camera, 'scale'>,
    address: string,
    layers: Layer[],
  ): Frame {
    const { unit } = this;
    const scale = own * unit;
    const [width, height] = [crop.width * scale, crop.height * scale];
    const card = { x: middle.x * unit - width / 2, y: middle.y * unit - height / 2, width, height };
    const app = { x: card.x - crop.x * scale, y: card.y - crop.y * scale, scale };
    const { window } = this.film.lens;
    const bar =
      window.y < 0
        ? [titleBar(this.pageLook, { ...window, height: -window.y }, address, this.options)]
        : [];
    const radius = WINDOW.radius * unit;
    const edge = layer('edge', grow(card, 2 * unit), [], (pen) =>
      strokeBox(pen, grow(card, unit / 2), radius, 'rgba(255, 255, 255, 0.18)', 1.5 * unit),
    );
    return {
      app,
      card,
      radius,
      under: [this.ground(1), this.shadow.layer(card, unit), edge],
      inside: [...bar, ...layers].map((one) =>
        placed(one, one.pinned ? this.pin(one.bounds, card) : app),
      ),
      over: [],
    };
  }

  /** Puts a layer where in the card it would be in the viewport. */
  private pin(bounds: Box, card: Box): Placement {
    const { viewport } = this.pageLook;
    const scale = Math.min(
      (PINNED_SCALE * this.unit) / this.pageLook.unit,
      card.width / bounds.width,
    );
    const along = (axis: 'x' | 'y', side: 'width' | 'height'): number => {
      const share = clamp(bounds[axis] / (viewport[side] - bounds[side] || 1), 0, 1);
      return card[axis] + share * (card[side] - bounds[side] * scale) - bounds[axis] * scale;
    };
    return { x: along('x', 'width'), y: along('y', 'height'), scale };
  }
}
