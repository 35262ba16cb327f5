import type { Call } from './call.js';
import type { Column, Table } from '../../database/catalog/table.js';
import type { Cells, Member } from './member.js';
import type { Session } from './session.js';

/** A row to add. It is data, so that the rows of neighbouring calls can be sent together. */
export interface Insertion {
  table: Table;
  cells: Cells;
  /** Of a `fake_` command. Its values are made up just before it is inserted. */
  fake?: {
    seed: number;
    /** Optional columns that are to be filled too. */
    wanted: Column[];
    /** The columns that the script or the clock gave, which are never changed. */
    fixed: Column[];
  };
}

export interface Outcome {
  /** What `as:` binds. */
  value?: unknown;
  /** How many rows it deleted or touched, where that is not plain from the call. */
  rows?: number;
}

/** Anything else that a call does. */
export interface Action {
  /** Absent for code that could write anywhere. */
  table?: Table;
  run(session: Session): Promise<Outcome>;
}

/** A call that has been checked, and is ready to run. */
export interface Step<Work = Insertion | Action> {
  call: Call;
  time: number;
  work: Work;
  member?: Member;
}

export function isInsertion(step: Step): step is Step<Insertion> {
  return 'cells' in step.work;
}
