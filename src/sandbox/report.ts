import { counted } from '../support/wording.js';
import type { Restored } from './restore.js';

/** What a restore did, ready to print. */
export function formatRestored({ takenAt, tables, views, sequences, warnings }: Restored): string {
  const changes = [
    ...tables.map(
      ({ name, removed, putBack }) =>
        `${name}: ${counted(removed, 'row')} removed, ${putBack} put back`,
    ),
    ...views.map((name) => `${name}: refreshed`),
    ...(sequences.length > 0 ? [`${counted(sequences.length, 'sequence')} set back`] : []),
  ];
  const heading = `Restored the checkpoint taken at ${formatInstant(takenAt)}.`;
  return [
    changes.length > 0 ? heading : `${heading} Nothing had changed.`,
    ...changes.map((change) => `  ${change}`),
    ...warnings,
  ].join('\n');
}

export function formatInstant(instant: Date): string {
  return `${instant.toISOString().slice(0, 19).replace('T', ' ')} UTC`;
}
