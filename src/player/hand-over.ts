/** A page that takes longer than this to load is no longer the next one. */
const FRESH_MS = 60_000;

/** Leaves a value for the next page in this tab, in session storage, which may be switched off. */
export class HandOver<T> {
  private readonly key: string;

  constructor(name: string) {
    // A frame shares the storage of the page around it.
    this.key = `showrunner:${name}${window === top ? '' : ':frame'}`;
  }

  leave(value: T): void {
    try {
      sessionStorage.setItem(this.key, JSON.stringify({ version: 1, at: wallTime(), value }));
    } catch {
      // The next page then starts afresh.
    }
  }

  get isWaiting(): boolean {
    try {
      return this.key in sessionStorage;
    } catch {
      return false;
    }
  }

  /** A value is taken once, so a tab that is opened later and copies the storage finds none. */
  take(): T | undefined {
    try {
      const stored = sessionStorage.getItem(this.key);
      if (stored === null) return undefined;
      sessionStorage.removeItem(this.key);
      const { version, at, value } = JSON.parse(stored) as {
        version: number;
        at: number;
        value: T;
      };
      return version === 1 && wallTime() - at < FRESH_MS ? value : undefined;
    } catch {
      return undefined;
    }
  }
}

/** The real time, even where `Date` and `performance` are faked. */
function wallTime(): number {
  return new File([], '').lastModified;
}
