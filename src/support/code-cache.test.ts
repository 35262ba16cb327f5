import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { makeProject, removeProjects } from '../../test/support/cli.js';

afterAll(removeProjects);

const large = (answer: string) => `module.exports = () => '${answer}';\n//${'.'.repeat(600_000)}`;

it('keeps compiled code, and never runs what is stale or damaged', () => {
  const dir = makeProject({ 'large.cjs': large('old'), 'a-file': '' });
  const cache = path.join(dir, 'cache');
  const module = new URL('../../dist/support/code-cache.js', import.meta.url);
  const script = `const { requireCached } = await import('${module}');
    console.log(requireCached('./large.cjs', process.argv[1], process.argv[2])());`;
  const run = (folder = cache) =>
    execFileSync(
      process.execPath,
      ['--input-type=module', '-e', script, path.join(dir, 'main.js'), folder],
      { encoding: 'utf8' },
    ).trim();

  expect(run()).toBe('old');
  const file = path.join(cache, readdirSync(cache)[0]);
  const stored = readFileSync(file, 'latin1');
  expect(stored).toContain('old');
  writeFileSync(file, stored.replace('old', 'bad'), 'latin1');
  expect(run()).toBe('old');
  // Of the same length, which is all that V8 compares.
  writeFileSync(path.join(dir, 'large.cjs'), large('new'));
  expect(run()).toBe('new');
  expect(run(path.join(dir, 'a-file', 'unwritable'))).toBe('new');
});
