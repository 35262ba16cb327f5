import type { Viewport } from '../demo/demo.js';
import { CameraRig } from './camera.js';
import type { Box, TimedCue } from './cues.js';
import { areaOf, toScreen, type Camera } from './geometry.js';
import type { Layer, Part } from './layer.js';
import { Chapter, type Logo } from './layers/chapter.js';
import { Cursor } from './layers/cursor.js';
import { Dialog } from './layers/dialog.js';
import { Download } from './layers/download.js';
import { Keys } from './layers/keys.js';
import { Menu } from './layers/menu.js';
import { Ring } from './layers/ring.js';
import { Scrollbar } from './layers/scrollbar.js';
import { Subtitle } from './layers/subtitle.js';
import { TimeNotice } from './layers/time-notice.js';
import { Tooltip } from './layers/tooltip.js';
import { createLook, type Measure, type Theme } from './look.js';

/** By the time of one of these, the last action is over. */
const ENDS_AIM: TimedCue['kind'][] = ['address', 'subtitle', 'highlight', 'zoom'];

export interface SceneOptions {
  theme: Theme;
  viewport: Viewport;
  measure: Measure;
  /** Whether subtitles are drawn; they are unless this is false. */
  subtitles?: boolean;
  /** Zooms in on a field while it is typed in. */
  autoZoom?: boolean;
  reducedMotion?: boolean;
  logo?: Logo;
}

/** Everything that shows at one moment, apart from the app itself. */
export interface Picture {
  camera: Camera;
  /** Where the camera will come to rest, and when. */
  heading: Camera;
  restsAt: number;
  address: string;
  /** From back to front. */
  layers: Layer[];
}

/**
 * What the audience sees on top of the app, as a function of the cues and the time alone: it does
 * not matter how often it is asked. Cues can be added as they happen; times must not go back.
 */
export class Scene {
  private readonly pending: TimedCue[] = [];
  private readonly rig: CameraRig;
  private readonly ring: Ring;
  private readonly menu: Menu;
  private readonly dialog: Dialog;
  private readonly subtitle: Subtitle;
  private readonly parts: Part[];
  private aim: Box | null = null;
  private address = '';

  constructor(options: SceneOptions) {
    const { theme, viewport, measure, reducedMotion } = options;
    const look = createLook(theme, viewport, measure, reducedMotion);
    this.rig = new CameraRig(look, options.autoZoom ?? false);
    this.ring = new Ring(look);
    this.menu = new Menu(look);
    this.dialog = new Dialog(look, () => this.rig.goal);
    this.subtitle = new Subtitle(look);
    this.parts = [
      new Scrollbar(),
      this.ring,
      this.menu,
      new Tooltip(look),
      new Download(look),
      this.dialog,
      ...(options.subtitles === false ? [] : [this.subtitle]),
      new Keys(look, (time) => this.subtitle.floor(time)),
      new Cursor(look),
      new TimeNotice(look),
      new Chapter(look, options.logo),
    ];
  }

  add(cue: TimedCue): void {
    this.pending.splice(this.pending.findLastIndex((other) => other.at <= cue.at) + 1, 0, cue);
  }

  at(time: number): Picture {
    while (this.pending[0] && this.pending[0].at <= time) this.play(this.pending.shift()!);
    const camera = this.rig.at(time);
    return {
      camera,
      heading: this.rig.goal,
      restsAt: this.rig.restsAt,
      address: this.address,
      layers: this.parts.flatMap((part) =>
        part.layers(time, camera).map((layer) => ({ pinned: part.pinned, ...layer })),
      ),
    };
  }

  private play(cue: TimedCue): void {
    this.rig.cue(cue);
    for (const part of this.parts) for (const next of part.cue(cue) ?? []) this.add(next);
    if (cue.kind === 'address') this.address = cue.url;
    if (cue.kind === 'aim') this.aim = cue.box;
    else if (ENDS_AIM.includes(cue.kind)) this.aim = null;

    const menu = this.menu.panelAt(cue.at);
    if (cue.kind === 'menu' && menu) this.rig.include(menu, cue.at);
    const action = [this.aim, this.ring.target, this.rig.subject, menu].map(
      (box) => box && toScreen(box, this.rig.goal),
    );
    const inTheWay = [...action, this.dialog.panel].filter((box): box is Box => areaOf(box) > 0);
    this.subtitle.avoid(inTheWay, cue.at);
  }
}
