/** Far above real use; past one of these a script is refused before anything runs. */
export const SEED_LIMITS = {
  fileBytes: 64 * 2 ** 20,
  /** A statement in a loop counts once for each pass. */
  statements: 1_000_000,
  /** In all commands together, once macros are written out. */
  arguments: 10_000_000,
  nameLength: 255,
  /** Of loops in loops, and of values in values. */
  depth: 32,
  /** The parts of one value, once its constants are written out. */
  parts: 10_000,
  templateLength: 2 ** 20,
  /** After this many, the rest of a script is not checked. */
  problems: 200,
} as const;
