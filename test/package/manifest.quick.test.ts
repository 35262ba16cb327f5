import { readFileSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { demoJsonSchema } from '../../src/demo/json-schema.js';
import { packageRoot } from '../../src/support/paths.js';

const read = (file: string) => readFileSync(path.join(packageRoot, file), 'utf8');
const filesIn = (folder: string, pattern: RegExp) =>
  readdirSync(path.join(packageRoot, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => path.join(folder, name));

const manifest = JSON.parse(read('package.json'));
const schema = JSON.parse(read('schema/demo.schema.json'));

test('the shipped schema is the current one (npm run docs writes it)', () => {
  expect(schema).toEqual(demoJsonSchema());
});

test("the schema takes the example's demos, and no misspelt step", () => {
  const isValid = new Ajv({ strict: false }).compile(schema);
  const demos = filesIn('demos', /\.yaml$/).map((file) => parse(read(file)));
  expect(demos.length).toBeGreaterThan(0);
  expect(demos.filter((demo) => !isValid(demo))).toEqual([]);
  expect(isValid({ steps: [{ clik: 'save' }] })).toBe(false);
});

test('server.json describes this version of this package', () => {
  const { name, version, mcpName } = manifest;
  const server = JSON.parse(read('server.json'));
  expect(server).toMatchObject({
    name: mcpName,
    version,
    packages: [{ identifier: name, version }],
  });
  expect(server.description.length).toBeLessThanOrEqual(100);
});

test('whatever the shipped code imports is a dependency', () => {
  const imported = ['src', 'example', 'demos']
    .flatMap((folder) => filesIn(folder, /(?<!\.test)\.(ts|mjs)$/))
    .flatMap(
      (file) => read(file).match(/(?<=\b(?:from |import ?\(?)')(@[\w-]+\/)?\w[\w:-]*/g) ?? [],
    );
  const known = { ...manifest.dependencies, ...manifest.optionalDependencies, showrunner: '' };
  expect(imported).toContain('playwright');
  expect(
    imported.filter((name) => !isBuiltin(name) && !(name in known) && !name.startsWith('node:')),
  ).toEqual([]);
});
