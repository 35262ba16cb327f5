// Apart from the options' schema, so that the composer's thread need not load zod.

export const FORMATS = ['mp4', 'webm', 'gif'] as const;
export type Format = (typeof FORMATS)[number];
