import type { Catalog } from '../../database/catalog/catalog.js';
import type { Table } from '../../database/catalog/table.js';
import type { Zone } from '../clock/zone.js';
import type { Diagnostics } from '../language/diagnostics.js';

/** One binding of a symbol. Planning makes it, and running fills in its value. */
export interface Member {
  symbol: string;
  /** Known when a table command binds it. */
  table?: Table;
  value?: unknown;
}

/** What is known about a call before anything runs. Only the script moves the clock. */
export interface Planning {
  catalog: Catalog;
  zone: Zone;
  diagnostics: Diagnostics;
  /** The symbols bound above this call. */
  members: ReadonlyMap<string, Member>;
  time: number;
}
