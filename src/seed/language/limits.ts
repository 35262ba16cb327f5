/** Far above real use; past one of these a script is refused before anything runs. */
export const SEED_LIMITS = {
  fileBytes: 64 * 2 ** 20,
  statements: 1_000_000,
  /** In all commands together, once macros are written out. */
  arguments: 10_000_000,
  nameLength: 255,
  /** After this many, the rest of a script is not checked. */
  problems: 200,
} as const;
