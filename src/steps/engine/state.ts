import type { BrowserContext, Page } from 'playwright';
import type { Viewport } from '../../demo/demo.js';
import type { TargetField } from '../../demo/step-targets.js';
import type { Point } from '../../overlay/cues.js';
import type { Secrets } from '../../support/secrets.js';
import type { Audience, StageView } from '../../browser/audience.js';
import { Requests } from '../../browser/requests.js';
import { Tabs } from '../../browser/tabs.js';
import type { Found } from '../targets/found.js';
import { Refs } from '../targets/refs.js';

export interface StageOptions {
  baseUrl: string;
  allowedOrigins?: readonly string[];
  viewport: Viewport;
  timezone?: string;
  locale?: string;
  /** Where the page's clock starts. */
  now?: Date;
  /** A Playwright storage-state file, to start signed in. */
  storageState?: string;
  /** Uploads come from inside this folder. */
  projectDir: string;
  secrets: Secrets;
  audience: Audience;
  /** Keeps a Playwright trace for `close` to write. */
  trace?: boolean;
  /** Answers an `expect: {sql}` with the query's first value. */
  query?: (sql: string) => Promise<unknown>;
  /** For steps that set no `timeout` of their own. */
  timeout?: number;
  /** Ends the stage. */
  signal?: AbortSignal;
  /** Awaited with each element just before a step acts on it. */
  onResolved?: (field: TargetField, found: Found) => Promise<unknown>;
}

/** What lasts from one step to the next. */
export class Backstage implements StageView {
  readonly tabs: Tabs;
  readonly requests: Requests;
  readonly refs = new Refs();
  readonly audience: Audience;
  readonly viewport: Viewport;
  /** Where the drawn cursor is, or is heading. */
  cursor: Point;
  /** The demo time by which the subtitle on screen has been read and spoken. */
  readBy = 0;
  /** What the audience was last told of. */
  readonly announced: { url?: string; dialog?: unknown } = {};

  constructor(
    readonly context: BrowserContext,
    readonly options: StageOptions,
  ) {
    this.audience = options.audience;
    this.viewport = options.viewport;
    this.cursor = { x: this.viewport.width * 0.5, y: this.viewport.height * 0.6 };
    this.tabs = new Tabs(context, this.viewport);
    this.requests = new Requests(context, this.tabs);
  }

  get page(): Page {
    return this.tabs.page;
  }

  get dialogOpen(): boolean {
    return this.tabs.dialog !== undefined;
  }

  get loading(): boolean {
    return this.requests.loading;
  }

  loaded(): Promise<void> {
    return this.requests.loaded();
  }

  /** A page's text for a message or a snapshot: without secrets, on one line, at most `most` long. */
  clip(text: string, most: number): string {
    const line = this.options.secrets.redact(text).replace(/\s+/g, ' ');
    return line.length <= most
      ? line
      : `${line.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…`;
  }

  quote(text: string, most = 80): string {
    return JSON.stringify(this.clip(text, most));
  }
}
