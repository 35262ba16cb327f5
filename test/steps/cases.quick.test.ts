import { expect, test } from 'vitest';
import { demoJsonSchema } from '../../src/demo/json-schema.js';
import { STEP_CASES } from './cases.js';

const written = STEP_CASES.flatMap(({ steps }) => steps.flatMap(Object.entries));
const kinds = demoJsonSchema().definitions.step.anyOf.flatMap(({ properties }) =>
  Object.entries(properties),
);

test.each(kinds)('the contract has %s, with each of its options', (kind, schema) => {
  const values = written.flatMap(([name, value]) => (name === kind ? [value] : []));
  const long = (schema.anyOf ?? [schema]).findLast((branch) => branch.properties);
  expect(values).not.toEqual([]);
  expect(values.flatMap((value) => Object.keys(Object(value)))).toEqual(
    expect.arrayContaining(Object.keys(long?.properties ?? {})),
  );
});
