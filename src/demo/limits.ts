/** Far above real use; past one of these a file is refused before anything runs. */
export const LIMITS = {
  fileBytes: 2 * 2 ** 20,
  steps: 5000,
  /** Levels of YAML, which also bounds chains of `within` and `frame`. */
  nesting: 32,
  /** Values in a file once its YAML aliases are written out. */
  values: 200_000,
  waitMs: 600_000,
  videoMs: 2 * 60 * 60_000,
  viewport: { min: 200, max: 4096 },
} as const;
