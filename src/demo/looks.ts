// Apart from their schemas, so that `--help` need not load those.
export const LOOKS = ['plain', 'film'] as const;
export const ASPECTS = ['16:9', '1:1', '9:16'] as const;
