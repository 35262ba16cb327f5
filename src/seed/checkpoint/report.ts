import type { Restored } from './restore.js';

/** What a restore did, ready to print. */
export function formatRestored({ takenAt, tables, views, sequences, warnings }: Restored): string {
  const changes = [
    ...tables.map(
      ({ name, removed, putBack }) =>
        `${name}: ${count(removed, 'row')} removed, ${putBack} put back`,
    ),
    ...views.map((name) => `${name}: refreshed`),
    ...(sequences.length > 0 ? [`${count(sequences.length, 'sequence')} set back`] : []),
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

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
