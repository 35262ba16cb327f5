import type { BrowserContext, Page } from 'playwright';
import type { Viewport } from '../demo/demo.js';
import type { Target } from '../demo/target.js';
import { deviceOf } from '../demo/visitor.js';
import { Gone } from '../dom/protocol.js';
import type { Cue, NativeDialog } from '../overlay/cues.js';
import type { Driver, HttpRequest, Input } from '../steps/engine/driver.js';
import type { Frame } from '../steps/targets/found.js';
import type { ShowrunnerError } from '../support/errors.js';
import type { StageView } from './audience.js';
import { StageClock } from './clock/clock.js';
import { filesOf } from './files.js';
import { Footprint } from './footprint.js';
import { frameOf, locatorOf } from './frames.js';
import { inputOf } from './input.js';
import { Native } from './native.js';
import { openPage } from './open-page.js';
import { blurTarget, maskField } from './privacy.js';
import { Requests } from './requests.js';
import { sendRequest } from './send-request.js';
import type { StageOptions } from './stage-options.js';
import { Tabs } from './tabs.js';
import { fingerOf } from './touch.js';
import { Witness } from './witness.js';

const NO_DEMO = 'This step works only as part of a demo.';
const NO_DATABASE =
  'This expect needs a database. Pass --database-url, or set database.url in the config.';

/** Drives a Playwright context, with real input. */
export class BrowserDriver implements Driver, StageView {
  readonly tabs: Tabs;
  readonly traffic: Requests;
  readonly witness: Witness;
  readonly native: Native;
  readonly footprint: Footprint;
  readonly clock: StageClock;
  readonly viewport: Viewport;
  dismiss?: () => Promise<void>;
  readonly abilities: Driver['abilities'];

  constructor(
    readonly context: BrowserContext,
    private readonly options: StageOptions,
  ) {
    this.viewport = options.viewport;
    const tabs = (this.tabs = new Tabs(context, this.viewport));
    this.traffic = new Requests(context, tabs);
    this.clock = new StageClock(context, tabs, options);
    this.footprint = new Footprint(context);
    this.witness = new Witness(context);
    this.native = new Native(context, tabs, options.secrets);
    this.abilities = {
      tabs: {
        list: () => tabs.all.map((page) => page.url()),
        current: () => tabs.all.indexOf(tabs.page),
        show(index) {
          tabs.show(tabs.all[index] ?? tabs.page);
          return tabs.page.bringToFront();
        },
        close: () => tabs.page.close().then(() => tabs.page.bringToFront()),
      },
      files: filesOf(tabs, options.projectDir),
      sql: options.query ?? NO_DATABASE,
      clock: options.moveClock ?? NO_DEMO,
      seed: options.runSeed ?? NO_DEMO,
      secrets: {
        traced: options.trace === true,
        mask: (field) => tabs.guard(() => maskField(locatorOf(field))),
      },
      statuses: () => this.witness.statuses(tabs.page),
      downloads: (pattern) => this.native.lackOfDownload(pattern),
      clipboard: (pattern) => this.native.lackOfCopy(pattern),
      foreignFrames: true,
    };
  }

  get page(): Page {
    return this.tabs.page;
  }

  get top(): Frame {
    return frameOf(this.tabs, this.page.mainFrame());
  }

  get url(): string {
    return this.page.url();
  }

  get dialog(): NativeDialog | undefined {
    return this.tabs.dialog?.shown;
  }

  get cues(): Cue[] {
    return this.native.cues;
  }

  get dialogOpen(): boolean {
    return this.dialog !== undefined;
  }

  get ending(): ShowrunnerError | undefined {
    return this.tabs.ending;
  }

  get loading(): boolean {
    return this.traffic.loading;
  }

  loaded(atMost?: number): Promise<void> {
    return this.traffic.loaded(atMost);
  }

  /** Input may well close the tab that it goes to. */
  async input(send: (input: Input) => Promise<unknown>): Promise<void> {
    await this.clock.keepUp();
    this.footprint.inputs++;
    this.native.beforeInput();
    this.witness.input(this.url);
    const { page, tabs } = this;
    const input = inputOf(tabs, page);
    if (deviceOf(this.options.device)?.touch) input.mouse = fingerOf(tabs, page, input.mouse);
    try {
      await this.traffic.during(() => tabs.guard(() => send(input)));
    } catch (error) {
      if (tabs.ending || !(page.isClosed() || error instanceof Gone)) throw error;
    }
  }

  aside(work: () => Promise<void>): Promise<void> {
    return this.witness.aside(work);
  }

  async open(url: string): ReturnType<Driver['open']> {
    await this.clock.keepUp();
    return openPage(this.page, url);
  }

  async request(request: HttpRequest): ReturnType<Driver['request']> {
    await this.clock.keepUp();
    if (request.method !== 'GET') this.footprint.writes++;
    return this.tabs.guard(() => sendRequest(this.context, request, this.options));
  }

  async answer(accept: boolean, text?: string): Promise<void> {
    this.witness.input(this.url);
    const open = this.tabs.dialog?.native;
    this.tabs.dialog = undefined;
    // In a window, a person may have answered it already.
    await this.traffic
      .during(async () => (accept ? open?.accept(text ?? open.defaultValue()) : open?.dismiss()))
      .catch(() => {});
  }

  blur(target: Target): Promise<void> {
    return this.tabs.guard(() => blurTarget(this.context, target));
  }
}
