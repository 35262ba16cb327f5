/** The days until a post goes live, by what the composer calls them. */
export const DELAYS = { 'Right away': 0, 'Tomorrow at 9': 1, 'In a week, at 9': 7 };

/** Undefined for a post that goes live at once. */
export function scheduledFor(days: number, now: Date): Date | undefined {
  if (!days || !Object.values(DELAYS).includes(days)) return undefined;
  return new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth(), now.getUTCDate() + days, 9));
}
