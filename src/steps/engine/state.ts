import type { TargetField } from '../../demo/step-targets.js';
import type { Target } from '../../demo/target.js';
import type { ElementId } from '../../dom/protocol.js';
import type { NativeDialog, Point } from '../../overlay/cues.js';
import { Phrases, type Secrets } from '../../support/secrets.js';
import type { Found } from '../targets/found.js';
import { Refs } from '../targets/refs.js';
import type { Audience } from './audience.js';
import type { Driver } from './driver.js';

export interface StepOptions {
  baseUrl: string;
  allowedOrigins?: readonly string[];
  secrets: Secrets;
  audience: Audience;
  /** For steps that set no `timeout` of their own. */
  timeout?: number;
  /** Hears each reply to a `request`, with the name that it is to be kept under. */
  onReply?: (name: string | undefined, text: string) => void;
  /** Awaited with each element just before a step acts on it. */
  onResolved?: (field: TargetField, found: Found) => Promise<unknown>;
}

/** What lasts from one step to the next. */
export class StageState {
  readonly refs = new Refs();
  readonly audience: Audience;
  /** The targets of the blurs so far, and the texts that they were seen to hide. */
  readonly blurs: Target[] = [];
  readonly blurred = new Phrases();
  /** Where the drawn cursor is, or is heading. */
  cursor: Point;
  /** The demo time by which the subtitle on screen has been read and spoken. */
  readBy = 0;
  /** How many milliseconds of demo time make one of the video. */
  speed = 1;
  /** When last asked, the page was about to open another by itself. */
  leaving = false;
  /** The last words of each toast or other notice that has shown since the last action began. */
  notices = new Map<ElementId, string>();
  /** The closing card is up, and nothing comes after it. */
  closed = false;
  /** Clicks away whatever shows of the demo's `dismiss`. */
  dismiss?: () => Promise<void>;
  /** What is amiss, though no step has failed. */
  readonly warnings: string[] = [];
  /** What the audience was last told of. */
  readonly announced: { url?: string; dialog?: NativeDialog } = {};

  constructor(
    readonly driver: Driver,
    readonly options: StepOptions,
  ) {
    this.audience = options.audience;
    this.cursor = { x: driver.viewport.width * 0.5, y: driver.viewport.height * 0.6 };
  }

  /** A page's text for a message or a snapshot: without secrets, on one line, at most `most` long. */
  clip(text: string, most: number): string {
    const line = this.options.secrets.mask(text).replace(/\s+/g, ' ');
    return line.length <= most
      ? line
      : `${line.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…`;
  }

  quote(text: string, most = 80): string {
    return JSON.stringify(this.clip(text, most));
  }

  /** `confirm dialog "Delete it?"`, for messages. */
  describeDialog(): string {
    const { dialog } = this.driver;
    return dialog ? `${dialog.type} dialog ${this.quote(dialog.message, 300)}` : 'dialog';
  }
}
