import { passText, type Diagnostics } from '../language/diagnostics.js';
import { createdColumnOf, isNamedCreated } from '../schema/conventions.js';
import { counted } from '../../support/wording.js';
import { DAY_MS } from '../clock/zone.js';
import type { Call } from './call.js';
import type { Insertion } from './step.js';

const MINUTE_MS = 60_000;

/** The time in a row's created column, if it has one: the script's, else the clock's. */
export function createdTime({ table, cells }: Insertion, time: number): number | undefined {
  const column = createdColumnOf(table);
  if (!column) return undefined;
  const cell = cells.get(column);
  if (typeof cell !== 'string' || !isNamedCreated(column)) return time;
  // A day starts before any time in it, and up to a day earlier in the clock's zone than in UTC.
  const given = Date.parse(
    cell.includes(':') && !/Z$|[+-]\d\d:?\d\d$/.test(cell) ? `${cell}Z` : cell,
  );
  return Number.isNaN(given) || (column.family === 'date' && Math.abs(given - time) < DAY_MS)
    ? time
    : given;
}

/** Warns of the first row that is created after the present, which is where the clock started. */
export class FutureWatch {
  private hasWarned = false;

  constructor(
    private readonly present: number,
    private readonly diagnostics: Diagnostics,
  ) {}

  note(call: Call, created: number): void {
    const ahead = created - this.present;
    if (this.hasWarned || ahead <= MINUTE_MS) return;
    this.hasWarned = true;
    const { diagnostics } = this;
    const lead =
      ahead < DAY_MS
        ? counted(Math.round(ahead / MINUTE_MS), 'minute')
        : counted(Math.round(ahead / DAY_MS), 'day');
    diagnostics.warn(
      call.macroUse ?? call,
      `this row is the first to be created in the future, ${lead} after the clock's start${passText(diagnostics.source, call.pass)}. For history, go back first: alter_clock {D: -90}.`,
    );
  }
}
