import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { copyExample } from '../../src/project/example.js';
import { makeProject, removeProjects, runCli } from '../support/cli.js';

// test/package records the example, from an installed package.
afterAll(removeProjects);

test.each(['showrunner.config.json', 'demos/compose_post.yaml'])(
  'refuses a folder that has its own %s',
  async (name) => {
    const cwd = makeProject({ [name]: '{}' });
    const before = fs.readdirSync(cwd, { recursive: true });
    const { code, stderr } = await runCli(['example', '.'], { cwd });
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining('has its own') });
    expect(fs.readdirSync(cwd, { recursive: true })).toEqual(before);
  },
);

test("a second run keeps the user's edits, and mends a link that leads nowhere", () => {
  const dir = makeProject();
  const demo = path.join(dir, 'demos', 'compose_post.yaml');
  const link = path.join(dir, 'node_modules', 'showrunner');
  expect(copyExample(dir)).toBe(true);
  fs.writeFileSync(demo, 'steps: []');
  fs.unlinkSync(link);
  fs.symlinkSync(path.join(dir, 'gone'), link, 'junction');

  expect(copyExample(dir)).toBe(false);
  expect(fs.readFileSync(demo, 'utf8')).toBe('steps: []');
  expect(fs.existsSync(path.join(link, 'package.json'))).toBe(true);
});
