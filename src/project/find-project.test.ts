import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { makeProject, removeProjects } from '../../test/support/cli.js';
import { findProjectDir } from './find-project.js';

afterAll(removeProjects);

test.each([
  ['a config above', ['showrunner.config.json'], ''],
  ['demos/ above', ['demos/.gitkeep'], ''],
  ['the nearest project', ['showrunner.config.ts', 'app/demos/a.yaml'], 'app'],
  ["a project above the app's own demos/", ['demos/a.yaml', 'app/src/demos/Button.tsx'], ''],
  ["a project at the repository's root", ['demos/a.yaml', '.git/HEAD'], ''],
  ['nothing beyond that root, in a worktree too', ['demos/a.yaml', 'app/.git'], 'app/src'],
  ['nothing', [], 'app/src'],
])('from a subfolder, finds %s', (_what, names, expected) => {
  const dir = makeProject(Object.fromEntries([...names, 'app/src/a'].map((name) => [name, ''])));
  expect(findProjectDir(path.join(dir, 'app', 'src'))).toBe(path.join(dir, expected));
});
