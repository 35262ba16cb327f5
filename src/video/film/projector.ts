import type { Canvas } from '@napi-rs/canvas';
import type { FrameOptions } from '../../demo/style.js';
import { inkOn } from '../../overlay/brand.js';
import type { Box, TimedCue } from '../../overlay/cues.js';
import { boxOf, centreOf, clamp, grow, intersection } from '../../overlay/geometry.js';
import { layer, type Layer } from '../../overlay/layer.js';
import type { Logo } from '../../overlay/layers/chapter.js';
import { createLook, type Look } from '../../overlay/look.js';
import { Scene } from '../../overlay/scene.js';
import { strokeBox } from '../../overlay/shapes.js';
import { resolveTheme } from '../../overlay/theme.js';
import { measure } from '../compose/fonts.js';
import {
  placed,
  placedBox,
  type Frame,
  type Placement,
  type Projector,
} from '../compose/projector.js';
import { scaleBox } from '../boxes.js';
import type { Plan } from '../plan.js';
import type { Cut } from '../take.js';
import { paintBackdrop, WindowShadow } from './backdrop.js';
import { viewAt } from './camera.js';
import { Caption } from './caption.js';
import { Cards } from './cards.js';
import { isNarrow, wideView, type View } from './framing.js';
import type { FilmLayout } from './layout.js';
import { isLocal, titleBar } from './title-bar.js';

/** In pixels of the design size, in the wide shot. A rim of glass parts the window from a backdrop of the app's own colour. */
const WINDOW = { radius: 16, rim: 9 };
/** A ring fades the rest of the page into its ground, unless the theme says whether it should be dimmed. */
const SHADE = { light: 'rgba(255, 255, 255, 0.42)', dark: 'rgba(0, 0, 0, 0.4)' };
/** The scale of what is pinned to the picture and not to the page, such as key caps. */
const PINNED_SCALE = 1.6;
const CURSOR_SIZE = 26;

/** The film look: a window on a backdrop, which grows past the picture's edges as the camera closes in. */
export class FilmProjector implements Projector {
  private readonly scene: Scene;
  private readonly pageLook: Look;
  private readonly caption?: Caption;
  private readonly cards: Cards;
  private readonly backdrop: Canvas;
  private readonly shadow = new WindowShadow(WINDOW.radius + WINDOW.rim);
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
    if (given.highlight?.spotlight === undefined)
      Object.assign(theme.highlight, {
        spotlight: true,
        shade: SHADE[cut.setting.darkApp ? 'dark' : 'light'],
      });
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
      : { rule: 'transparent', background: 'transparent', color: given.chapter?.color ?? ink };
    const look = createLook({ ...theme, chapter: card }, film.screen, measure);
    this.cards = new Cards(film, look, Boolean(given.chapter?.background), logo);
    const { size, color, background } = given.subtitle ?? {};
    const style = {
      size: size ? size * look.unit : film.subtitleSize,
      color: color ?? (background ? inkOn(background) : ink),
      background,
    };
    if (video.subtitles) this.caption = new Caption(look, film.band, style);
  }

  add(cue: TimedCue): void {
    this.caption?.cue(cue);
    if (cue.kind === 'chapter') this.cards.cue(cue);
    if (cue.kind === 'chapter') this.scene.add({ kind: 'idle', at: cue.at });
    else if (cue.kind === 'dialog' && cue.dialog) {
      const host = this.options.host ?? (isLocal(cue.dialog.host) ? 'This page' : cue.dialog.host);
      this.scene.add({ ...cue, dialog: { ...cue.dialog, host } });
    } else if (cue.kind !== 'zoom') this.scene.add(cue);
  }

  at(time: number): Frame {
    const { layers, address } = this.scene.at(time);
    const view = viewAt(this.cut.moves, time);
    const { y } = centreOf(this.film.stage);
    const drop = this.cards.dropAt(time, y - (view.crop.height * view.scale) / 2);
    const words = [...this.cards.layers(time), ...(this.caption?.layers(time) ?? [])];
    return {
      ...this.frameOf(view, drop, address, layers),
      over: words.map((one) => placed(one, { x: 0, y: 0, scale: this.unit })),
    };
  }

  poster(time: number): Frame {
    const { lens, screen, stage } = this.film;
    const shot = this.cut.moves.findLast(({ start }) => start <= time)!.view;
    return this.frameOf(
      isNarrow(lens) ? shot : wideView(lens),
      screen.height / 2 - centreOf(stage).y,
      this.scene.at(time).address,
      [],
    );
  }

  /** `drop` is how far the stage has moved down. */
  private frameOf(view: View, drop: number, address: string, layers: Layer[]): Frame {
    const { unit } = this;
    const { lens, limits } = this.film;
    const stage = { ...this.film.stage, y: this.film.stage.y + drop };
    const [scale, centre, middle] = [view.scale * unit, centreOf(view.crop), centreOf(stage)];
    const app = {
      x: middle.x * unit - centre.x * scale,
      y: middle.y * unit - centre.y * scale,
      scale,
    };
    const [window, page] = [placedBox(wideView(lens).crop, app), placedBox(lens.window, app)];
    const top = Math.max(window.y, (limits.top + drop) * unit);
    const bottom = Math.min(window.y + window.height, (limits.bottom + drop) * unit);
    const card = { ...window, y: top, height: bottom - top };
    const bar = Math.max(0, page.y - top);
    const [radius, rim] = [(WINDOW.radius * scale) / lens.wide, WINDOW.rim * unit];
    const room = intersection(page, scaleBox(stage, unit)) ?? page;
    const glass = grow(card, rim);
    return {
      app,
      card,
      radius,
      bar,
      under: [
        layer('backdrop', boxOf(this.plan.layout), [], (pen) => pen.drawImage(this.backdrop, 0, 0)),
        this.shadow.layer(glass, unit),
        layer('rim', grow(glass, unit), [], (pen) => {
          strokeBox(pen, grow(card, rim / 2), radius + rim / 2, 'rgba(255, 255, 255, 0.26)', rim);
          strokeBox(pen, glass, radius + rim, 'rgba(255, 255, 255, 0.3)', 1.2 * unit);
        }),
      ],
      inside: [
        ...(bar
          ? [
              titleBar(
                this.pageLook,
                { ...window, height: page.y - window.y + 1 },
                address,
                this.options,
              ),
            ]
          : []),
        ...layers.map((one) => placed(one, one.pinned ? this.pin(one.bounds, room) : app)),
      ],
      over: [],
    };
  }

  /** Puts a layer where in what shows of the page it would be in the viewport. */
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
