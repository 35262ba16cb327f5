import { devices } from 'playwright';
import { expect, test } from 'vitest';
import { DEVICES } from '../../src/demo/devices.js';

test('the table is what scripts/devices.js would write now', () => {
  const rows = Object.entries(devices).map(([name, { viewport, hasTouch }]) => [
    name,
    [viewport.width, viewport.height, hasTouch],
  ]);
  expect(DEVICES).toEqual(Object.fromEntries(rows));
});
