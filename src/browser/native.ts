import type { BrowserContext, Download, Page, Response } from 'playwright';
import type { Step } from '../demo/steps.js';
import { narrates } from '../demo/traits.js';
import { fitsPattern } from '../dom/expectation.js';
import type { InspectApi } from '../dom/inspect.js';
import { NATIVE_BINDING, type NativeLog, type Unseen } from '../dom/native-log.js';
import type { Remote } from '../dom/protocol.js';
import type { Cue } from '../overlay/cues.js';
import type { Secrets } from '../support/secrets.js';
import { probeOf } from './probe.js';
import type { Tabs } from './tabs.js';

const WARNINGS: Record<Unseen | 'files', string> = {
  picker:
    "The browser's own date, time or colour picker cannot be shown in a video. Use fill to set the field.",
  list: "The browser's own list cannot be shown after a click. Use select, which draws it.",
  files: "The browser's own file picker cannot be shown in a video. Use upload to give it files.",
  suggestions: "The browser's own suggestions for a field cannot be shown in a video.",
  bubble:
    'The browser did not send the form, since a field is missing or invalid. Its bubble cannot be shown in a video.',
  print: "The browser's print dialog cannot be shown in a video, so it was not opened.",
  pdf: "The browser's PDF viewer cannot be shown in a video: a PDF in a tab becomes a download, and one inside a page stays blank.",
};

interface Saved {
  name: string;
  /** `done`, or what is holding it up. */
  state: string;
  /** An `expect` has found it, so the next action must bring its own. */
  isExpected?: boolean;
}

function opensInViewer(response: Response): boolean {
  const { 'content-type': type = '', 'content-disposition': disposition = '' } = response.headers();
  return (
    response.request().isNavigationRequest() &&
    /^application\/pdf/i.test(type) &&
    !/^attachment/i.test(disposition)
  );
}

/** What the browser does outside the page: the clipboard, downloads, and what no video can show. */
export class Native {
  /** For the audience, which takes them out. */
  readonly cues: Cue[] = [];
  private downloads: Saved[] = [];
  private copied?: string;
  private readonly notes: string[] = [];
  private readonly unseen = new Set<keyof typeof WARNINGS>();

  constructor(
    private readonly context: BrowserContext,
    private readonly tabs: Tabs,
    private readonly secrets: Secrets,
  ) {
    context.on('page', (page) => this.adopt(page));
    context.on('response', (response) => opensInViewer(response) && this.unseen.add('pdf'));
  }

  /** Call before the first page opens. */
  async listen(): Promise<void> {
    await this.context.exposeBinding(NATIVE_BINDING, (_source, log?: NativeLog) => {
      if (typeof log?.copied === 'string') this.copied = log.copied;
      if (log?.unseen && Object.hasOwn(WARNINGS, log.unseen)) this.unseen.add(log.unseen);
    });
  }

  beforeInput(): void {
    this.downloads = this.downloads.filter(({ isExpected }) => !isExpected);
  }

  /** What has been downloaded since the last call, and what the audience could not see. */
  async take(step?: Step): Promise<{ notes: string[]; warnings: string[] }> {
    const { tabs, unseen } = this;
    if (!tabs.dialog && !tabs.ending && !(step && narrates(step))) {
      const probe = probeOf<Remote<InspectApi>>(tabs, tabs.page.mainFrame());
      // The step is done, whatever has become of the page since.
      if (await probe.embedsPdf().catch(() => false)) unseen.add('pdf');
    }
    if (step?.kind === 'upload') unseen.delete('files');
    const warnings = [...unseen].map((what) => WARNINGS[what]);
    unseen.clear();
    return { notes: this.notes.splice(0), warnings };
  }

  /** Why no download fits the pattern yet, if none does. */
  lackOfDownload(pattern: string): string | undefined {
    const fitting = this.downloads.filter(({ name }) => fitsPattern(name, pattern));
    const done = fitting.filter(({ state }) => state === 'done');
    for (const download of done) download.isExpected = true;
    if (done.length > 0) return undefined;
    const [first] = fitting;
    const names = this.downloads.map(({ name }) => `"${this.clip(name)}"`).join(', ');
    const found = first
      ? `"${this.clip(first.name)}" ${first.state}`
      : names
        ? `the page has only downloaded ${names}. Write * for a part that varies`
        : 'the page has downloaded nothing new';
    return `Expected the download "${pattern}", but ${found}.`;
  }

  /** How the clipboard differs from the pattern, if it does. */
  lackOfCopy(pattern: string): string | undefined {
    const flat = (text: string): string => text.trim().replace(/\s+/g, ' ');
    const { copied } = this;
    if (copied !== undefined && fitsPattern(flat(copied), flat(pattern))) return undefined;
    const hint = copied?.includes(pattern) ? ' It must match whole; write * for the rest.' : '';
    const found =
      copied === undefined ? 'the page has copied nothing' : `it holds "${this.clip(copied)}"`;
    return `Expected "${this.clip(pattern)}" on the clipboard, but ${found}.${hint}`;
  }

  private clip(text: string): string {
    return this.secrets.mask(text).replace(/\s+/g, ' ').slice(0, 200);
  }

  private adopt(page: Page): void {
    page.on('download', (download) => this.keep(download));
    page.on('filechooser', () => this.unseen.add('files'));
  }

  private keep(download: Download): void {
    const saved: Saved = { name: download.suggestedFilename(), state: 'is still arriving' };
    const name = this.clip(saved.name);
    this.downloads.push(saved);
    this.cues.push({ kind: 'download', name });
    this.notes.push(`The page downloaded "${name}".`);
    download.failure().then(
      (failure) => (saved.state = failure ? `failed (${failure})` : 'done'),
      () => {},
    );
  }
}
