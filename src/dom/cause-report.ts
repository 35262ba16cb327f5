/**
 * Why a page is running the code that it is: it answers a `step`, is loading, acts by itself as
 * a poll or a ticker does, or cannot tell.
 */
export type Cause = 'step' | 'load' | 'itself' | 'unknown';

/** What a page says of a request that it makes, or of the uncaught error that comes next. */
export interface CauseReport {
  cause: Cause;
  /** `METHOD URL`. Without it, the report is about an error. */
  call?: string;
  /** It comes after a delay that no step waits out. */
  late?: boolean;
  /** It is sent to outlive the page, as a beacon is. */
  beacon?: boolean;
}

/** Starts a report's console message. Those stay in order with errors, and outlive their page. */
export const REPORT_MARK = 'showrunner:cause ';
