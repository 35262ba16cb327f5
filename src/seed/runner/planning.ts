import type { Catalog } from '../../database/catalog/catalog.js';
import type { Column } from '../../database/catalog/table.js';
import type { Zone } from '../clock/zone.js';
import type { Fakes } from '../fake/faker.js';
import type { Diagnostics } from '../language/diagnostics.js';
import type { Member } from './member.js';
import type { History } from './history.js';

/** What is known about a call before anything runs. Only the script moves the clock. */
export interface Planning {
  catalog: Catalog;
  zone: Zone;
  diagnostics: Diagnostics;
  fakes: Fakes;
  /** By the name in `csv("…")`: reads the file's rows, given the columns that the script wants. */
  files: Map<string, (symbol: string, wanted: string[]) => Member[]>;
  /** The symbols bound above this call. */
  members: ReadonlyMap<string, Member>;
  history: History;
  /** What the loops around this call are at, the outermost first. */
  loopRows: Member[];
  /** How often this call's columns have been drawn again, because their values were taken. */
  attempts: Map<Column, number>;
  time: number;
}
