import { watchActivity } from '../dom/activity.js';
import { blurEverywhere } from './blurs.js';
import { Dialogs } from './dialogs.js';
import { PageRequests } from './requests.js';
import { blursOf, type Session } from './session.js';

/** What cannot wait for the engine: a page shows secrets, asks and fetches from its first moment. */
export class PageWatch {
  private readonly listening = new AbortController();
  readonly traffic = new PageRequests(this.listening.signal);
  /** Without them, native dialogs are the viewer's to answer. */
  readonly dialogs: Dialogs | undefined;

  constructor(session?: Session) {
    watchActivity(this.listening.signal);
    if (!session) return;
    this.dialogs = new Dialogs(session);
    blursOf(session).forEach(blurEverywhere);
  }

  close(): void {
    this.listening.abort();
    this.dialogs?.close();
  }
}
