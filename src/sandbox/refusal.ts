/**
 * A reason not to take or restore a checkpoint, found before anything was changed. Its message is
 * the middle of a sentence: the caller says what was refused, and what has become of the checkpoint.
 */
export class Refusal extends Error {}

export class OtherDatabase extends Refusal {}

const MOST_NAMED = 4;

/** The first few of `items`, for a message. */
export function some(items: string[]): string {
  const more = items.length - MOST_NAMED;
  return items.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
