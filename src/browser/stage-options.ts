import type { Viewport } from '../demo/demo.js';
import type { Target } from '../demo/target.js';
import type { Abilities } from '../steps/engine/driver.js';
import type { StepOptions } from '../steps/engine/state.js';
import type { Access } from './access.js';
import type { BrowserAudience } from './audience.js';
import type { Visitor } from './visitor.js';

/** The clock of an app's server that keeps the demo's time. */
export interface ServerClock {
  /** From the real time, in milliseconds. */
  readonly offset: number;
  /** It sends no Date header. */
  readonly isUndated: boolean;
  set(offset: number): Promise<void>;
}

export interface StageOptions extends StepOptions, Visitor, Access {
  audience: BrowserAudience;
  viewport: Viewport;
  /** Where the page's clock starts. */
  now?: Date;
  /** A Playwright storage-state file, to start signed in. */
  storageState?: string;
  /** Clicked whenever they show. */
  dismiss?: Target[];
  /** Uploads come from inside this folder. */
  projectDir: string;
  /** Keeps a Playwright trace for `close` to write. */
  trace?: boolean;
  /** Answers an `expect: {sql}` with the query's first value. */
  query?: (sql: string) => Promise<unknown>;
  serverClock?: ServerClock;
  moveClock?: Abilities['clock'];
  runSeed?: Abilities['seed'];
  /** Ends the stage. */
  signal?: AbortSignal;
}
