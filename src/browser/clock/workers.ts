import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, CDPSession, Page } from 'playwright';

/** A busy worker takes the script later, and is not waited for. */
const PATIENCE_MS = 2000;

interface Line {
  via: CDPSession;
  onReply?: () => void;
}

interface Arrival {
  sessionId: string;
  targetInfo: { targetId: string; type: string; browserContextId?: string };
}

/**
 * Runs a script in every worker of a context, before the worker's own. Playwright has no way to,
 * and does not pass on the messages of a flat session. So a flat session only holds the worker at
 * its start, and a second one of the older kind carries the script.
 */
export class Workers {
  private readonly lines = new Map<string, Line>();
  /** Shared and service workers do not wait for us, so their scripts do, until these are sent. */
  private readonly greetings = new Set<Promise<unknown>>();
  private readonly pages: Promise<unknown>[] = [];
  private browser?: Promise<void>;
  private lastId = 0;

  constructor(
    private readonly context: BrowserContext,
    private readonly script: () => string,
  ) {
    const watch = (page: Page): void => void this.pages.push(this.watch(page).catch(() => {}));
    context.on('page', watch).pages().forEach(watch);
  }

  /** Runs the script again in those that are there. From then on, no new one is missed. */
  async update(): Promise<void> {
    await Promise.all(this.pages);
    await Promise.all([...this.lines].map(async (line) => (await this.send(...line)).replied));
  }

  private async watch(page: Page): Promise<void> {
    const session = await this.context.newCDPSession(page);
    const { browserContextId } = (await session.send('Target.getTargetInfo')).targetInfo;
    await this.attach(session, ['worker']);
    await (this.browser ??= this.watchBrowser(browserContextId));
  }

  private async watchBrowser(contextId: string | undefined): Promise<void> {
    const session = await this.context.browser()?.newBrowserCDPSession();
    if (!session) return;
    this.context.on('close', () => void session.detach().catch(() => {}));
    session.on('Fetch.requestPaused', async ({ requestId }) => {
      await Promise.allSettled(this.greetings);
      await session.send('Fetch.continueRequest', { requestId }).catch(() => {});
    });
    await session.send('Fetch.enable', { patterns: [{ resourceType: 'Other' }] });
    await this.attach(session, ['shared_worker', 'service_worker'], contextId);
  }

  private async attach(via: CDPSession, types: string[], contextId?: string): Promise<void> {
    // Our second session is announced like the first.
    const known = new Set<string>();
    const admit = async ({ sessionId, targetInfo }: Arrival): Promise<void> => {
      const { targetId, browserContextId } = targetInfo;
      if (known.has(targetId)) return;
      known.add(targetId);
      if (contextId === undefined || browserContextId === contextId) {
        const greeting = this.greet(via, targetId);
        this.greetings.add(greeting);
        await greeting.then(({ replied }) => replied).catch(() => {});
        this.greetings.delete(greeting);
      }
      await via.send('Target.detachFromTarget', { sessionId }).catch(() => {});
    };
    via.on('Target.attachedToTarget', (arrival) => void admit(arrival));
    via.on('Target.receivedMessageFromTarget', ({ sessionId, message }) => {
      if (message.startsWith('{"id"')) this.lines.get(sessionId)?.onReply?.();
    });
    via.on('Target.detachedFromTarget', ({ sessionId }) => {
      this.lines.get(sessionId)?.onReply?.();
      this.lines.delete(sessionId);
    });
    await via.send('Target.setAutoAttach', {
      autoAttach: true,
      waitForDebuggerOnStart: true,
      flatten: true,
      filter: types.map((type) => ({ type })),
    });
  }

  private async greet(via: CDPSession, targetId: string): ReturnType<Workers['send']> {
    const { sessionId } = await via.send('Target.attachToTarget', { targetId, flatten: false });
    const line = { via };
    this.lines.set(sessionId, line);
    return this.send(sessionId, line);
  }

  private async send(sessionId: string, line: Line): Promise<{ replied?: Promise<void> }> {
    const reply = new Promise<void>((resolve) => (line.onReply = resolve));
    const params = { expression: this.script() };
    const message = JSON.stringify({ id: ++this.lastId, method: 'Runtime.evaluate', params });
    try {
      await line.via.send('Target.sendMessageToTarget', { sessionId, message });
      return { replied: Promise.race([reply, sleep(PATIENCE_MS, undefined, { ref: false })]) };
    } catch {
      // It has ended, or its tab has.
      this.lines.delete(sessionId);
      return {};
    }
  }
}
