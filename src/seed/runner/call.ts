import type { Column } from '../../database/catalog/table.js';
import type { Pass } from '../language/diagnostics.js';
import type { Hash, WrittenCall } from '../language/expand.js';
import type { Argument, Literal, Span } from '../language/syntax.js';
import type { Member, Plain, ReadAs } from './member.js';

/** A value made from rows, and so known only once they have been written. */
export interface Later {
  kind: 'later';
  members: Member[];
  /** Set when it is just this column of its one member. */
  column?: Column;
  /** With `early`, from what the script gave those rows; it throws if that is not enough. */
  get(early?: boolean): Plain;
}

/** A value once the clock and the cast are taken into account. */
export type Meaning =
  | Plain
  | Later
  | { kind: 'member'; member: Member }
  /** A symbol that nothing has bound. */
  | { kind: 'word'; name: string };

/** An argument's value in one pass: as it was written, or what its formula came to. */
export type Given =
  | (Literal & { readAs?: ReadAs; isComputed?: true })
  | Hash
  | (Span & { kind: 'meant'; meaning: Meaning });

/** A command, for one pass of the loops that it is in. */
export interface Call extends Omit<WrittenCall, 'args'> {
  args: Argument<Given>[];
  pass?: Pass;
  /** For what it draws at random. */
  seed?: number;
}
