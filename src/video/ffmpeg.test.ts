import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { makeProject, removeProjects } from '../../test/support/cli.js';
import { findFfmpeg, runnable } from './ffmpeg.js';

afterEach(() => {
  vi.unstubAllEnvs();
  removeProjects();
});

it('prefers the ffmpeg on the PATH', () => {
  const binary = runnable(path.join(makeProject({ ffmpeg: '#!/bin/sh\n' }), 'ffmpeg'));
  vi.stubEnv('SHOWRUNNER_FFMPEG', '');
  vi.stubEnv('PATH', path.dirname(binary));
  expect(findFfmpeg()).toEqual({ path: binary, source: 'PATH' });
});

it('falls back to the packaged ffmpeg', () => {
  vi.stubEnv('SHOWRUNNER_FFMPEG', '');
  vi.stubEnv('PATH', makeProject());
  const found = findFfmpeg();
  expect(found.source).toBe('package');
  expect(execFileSync(found.path, ['-version'], { encoding: 'utf8' })).toMatch(/^ffmpeg version/);
});

it('does not fall back from a wrong SHOWRUNNER_FFMPEG', () => {
  vi.stubEnv('SHOWRUNNER_FFMPEG', path.join(makeProject(), 'missing'));
  expect(findFfmpeg).toThrow(/SHOWRUNNER_FFMPEG is ".*missing"/);
});

it('gives a binary the execute bit that a blocked install script did not', () => {
  const binary = path.join(makeProject({ tool: '#!/bin/sh\necho ran' }), 'tool');
  expect(execFileSync(runnable(binary), { encoding: 'utf8' })).toBe('ran\n');
});
