import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Matcher } from './matcher.js';

const rows = fc.array(fc.constantFrom('', 'a', 'b', 'c', 'd', 'e'), { maxLength: 20 });

test('finds the fewest deletes and inserts that give back the saved rows', () => {
  const property = fc.property(rows, rows, (saved, found) => {
    const matcher = new Matcher(saved);
    found.forEach((row, address) => matcher.add(row, `${address}`));
    const { extra, missing } = matcher.finish();

    const kept = found.filter((_, address) => !extra.includes(`${address}`));
    expect([...kept, ...missing].sort()).toEqual(saved.toSorted());
    expect(extra.filter((address) => missing.includes(found[Number(address)]!))).toEqual([]);
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});
