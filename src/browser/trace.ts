import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { isUtf8 } from 'node:buffer';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext } from 'playwright';
import { describeTarget, targetsOf } from '../demo/step-targets.js';
import type { Step } from '../demo/steps.js';
import { narrates } from '../demo/traits.js';
import { MASK, type Secrets } from '../support/secrets.js';
import { writeAtomic } from '../support/write-atomic.js';

const LAST_LOOK_MS = 2000;
const CREDENTIAL_HEADER = /^((set-)?cookie|(proxy-)?authorization|x-(api-key|auth-token))$/i;
/** Identifiers that hold the trace together; a short secret may occur in one by chance. */
const STRUCTURE =
  /^(type|class|method|callId|parentId|pageId|frameId|pageref|_frameref|_file|file|sha1|_sha1|snapshotName|phase|\w+Snapshot)$/;

/** One event of the trace without secrets, and without the cookies and tokens that they bought. */
function cleanEvent(line: string, secrets: Secrets): string {
  const event: unknown = JSON.parse(line, function (this: { name?: unknown }, key, value: unknown) {
    // A call's stack leads into Showrunner, not into the demo.
    if (key === 'storageState' || (key === 'stack' && Array.isArray(value))) return undefined;
    if (key === 'cookies' && Array.isArray(value)) return [];
    if (typeof value !== 'string' || STRUCTURE.test(key)) return value;
    const isCredential =
      key === 'value' && typeof this.name === 'string' && CREDENTIAL_HEADER.test(this.name);
    return isCredential ? MASK : secrets.redact(value);
  });
  return JSON.stringify(event);
}

/** Our own plumbing would bury the steps, and its answers hold the page's text. */
function isPlumbing(line: string, calls: Set<string>): boolean {
  const {
    type,
    class: owner,
    method = '',
    callId = '',
  } = JSON.parse(line) as Record<string, string | undefined>;
  if (
    type === 'before' &&
    (owner === 'CDPSession' || /InitScript|CDPSession|waitInfo/.test(method))
  )
    calls.add(callId);
  return calls.has(callId);
}

function cleanFile(name: string, bytes: Buffer, secrets: Secrets): Buffer {
  if (/\.(trace|network)$/.test(name)) {
    const calls = new Set<string>();
    const lines = bytes
      .toString()
      .split('\n')
      .filter((line) => line && !isPlumbing(line, calls));
    return Buffer.from(lines.map((line) => `${cleanEvent(line, secrets)}\n`).join(''));
  }
  if (isUtf8(bytes)) return Buffer.from(secrets.redact(bytes.toString()));
  return secrets.foundIn(bytes.toString()) || secrets.foundIn(bytes.toString('latin1'))
    ? Buffer.alloc(0)
    : bytes;
}

/** A Playwright trace with a group for each step. It has no screenshots: pixels cannot be redacted. */
export class Trace {
  private inGroup = false;

  private constructor(
    private readonly context: BrowserContext,
    private readonly secrets: Secrets,
  ) {}

  static async start(context: BrowserContext, secrets: Secrets): Promise<Trace> {
    await context.tracing.start({ snapshots: true });
    return new Trace(context, secrets);
  }

  /** Starts a group. Calls keep their order, so this need not be waited for. */
  title(title: string): void {
    const { tracing } = this.context;
    const ending = this.inGroup && tracing.groupEnd();
    this.inGroup = true;
    // A closed browser is for the step itself to report.
    Promise.all([ending, tracing.group(title)]).catch(() => {});
  }

  step(step: Step): void {
    if (narrates(step)) return;
    this.title(
      [step.kind, ...targetsOf(step).map(({ target }) => describeTarget(target))].join(' '),
    );
  }

  async save(file: string): Promise<void> {
    const { unzipSync, zipSync } = await import('fflate');
    const folder = await mkdtemp(path.join(tmpdir(), 'showrunner-trace-'));
    try {
      const raw = path.join(folder, 'trace.zip');
      // Any call takes a DOM snapshot, so the trace ends with the page as the failure left it.
      const lastLook = this.context.pages().map((page) =>
        page
          .locator(':root')
          .count()
          .catch(() => {}),
      );
      await Promise.race([Promise.all(lastLook), sleep(LAST_LOOK_MS, undefined, { ref: false })]);
      await this.context.tracing.stop({ path: raw });
      const files = Object.entries(unzipSync(await readFile(raw))).map(
        ([name, bytes]) => [name, cleanFile(name, Buffer.from(bytes), this.secrets)] as const,
      );
      await writeAtomic(file, zipSync(Object.fromEntries(files), { level: 3 }));
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }
}
