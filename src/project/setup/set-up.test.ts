import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { makeProject, removeProjects } from '../../../test/support/cli.js';
import { serveSite } from '../../../test/support/site.js';
import { downloadBrowser } from './download-browser.js';
import { FFMPEG } from './needs.js';
import { setUp, type Need } from './set-up.js';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});
afterAll(removeProjects);

/** A machine whose only program is an apt-get that notes its calls, and has "saw" but no "drill". */
function machine(uid: number) {
  const dir = makeProject({
    calls: '',
    'apt-get': '#!/bin/sh\ncd "${0%/*}"\necho "$*" >> calls\ncase "$*" in *saw*) : > saw;; esac\n',
  });
  chmodSync(path.join(dir, 'apt-get'), 0o755);
  vi.stubEnv('PATH', dir);
  vi.spyOn(process as { getuid(): number }, 'getuid').mockReturnValue(uid);
  const notices: string[] = [];
  return {
    notices,
    need: (name: string): Need => ({
      name,
      isThere: () => existsSync(path.join(dir, name)),
      packages: { 'apt-get': name },
    }),
    add: async (name: string) => writeFileSync(path.join(dir, name), ''),
    setUp: (...needs: Need[]) => setUp(needs, (message) => notices.push(message)),
    calls: () => readFileSync(path.join(dir, 'calls'), 'utf8'),
  };
}

describe('setUp', () => {
  test('takes what is there, then a download, before the package manager', async () => {
    const { need, add, setUp, calls } = machine(0);
    await add('drill');
    const unwanted = vi.fn();
    await setUp(
      { ...need('drill'), download: unwanted },
      { ...need('saw'), download: () => add('saw') },
    );
    expect(unwanted).not.toHaveBeenCalled();
    expect(calls()).toBe('');
  });

  test('as root, installs what a download did not bring, and says so', async () => {
    const { need, setUp, calls, notices } = machine(0);
    await setUp({ ...need('saw'), download: async () => {} });
    expect(calls()).toBe('update\ninstall -y --no-install-recommends saw\n');
    expect(notices).toEqual([expect.stringContaining('Installing saw')]);
    await expect(setUp(need('drill'))).rejects.toThrow('This machine lacks drill.');
  });

  test('makes do with a stand-in only for what it cannot install', async () => {
    const standIn = () => 'a knife';
    const root = machine(0);
    await root.setUp({ ...root.need('saw'), standIn });
    expect(root.notices).toEqual([expect.stringContaining('Installing saw')]);
    await root.setUp({ ...root.need('drill'), standIn });
    expect(root.notices.at(-1)).toBe('This machine lacks drill. Using a knife.');

    const user = machine(1000);
    await user.setUp({ ...user.need('saw'), standIn });
    expect(user.notices).toEqual([expect.stringMatching(/Using a knife. To install it: sudo apt/)]);
    await expect(user.setUp({ ...user.need('saw'), standIn }, user.need('drill'))).rejects.toThrow(
      'This machine lacks saw, drill.',
    );
  });

  test("installs the system's ffmpeg, though the packaged one is there", async () => {
    const { setUp, calls, notices } = machine(0);
    vi.stubEnv('SHOWRUNNER_FFMPEG', '');
    await setUp(FFMPEG);
    expect(calls()).toContain('install -y --no-install-recommends ffmpeg');
    expect(notices.at(-1)).toContain('Using the old build from the npm package');
  });

  test('as a user, runs nothing and prints one command for all of it', async () => {
    const { need, setUp, calls } = machine(1000);
    await expect(setUp(need('saw'), need('drill'))).rejects.toThrow(
      '\n  sudo apt-get update && sudo apt-get install -y --no-install-recommends saw drill\n',
    );
    expect(calls()).toBe('');
  });
});

test('a download is given up when its server never answers', async () => {
  const site = await serveSite(new Proxy({}, { get: () => () => {} }));
  vi.stubEnv('PLAYWRIGHT_CHROMIUM_DOWNLOAD_HOST', site.url);
  vi.stubEnv('PLAYWRIGHT_DOWNLOAD_HOST', site.url);
  vi.stubEnv('PLAYWRIGHT_BROWSERS_PATH', makeProject());
  // Left to Playwright's own limit, this would wait for an hour.
  vi.stubEnv('PLAYWRIGHT_DOWNLOAD_CONNECTION_TIMEOUT', '3600000');
  expect(await downloadBrowser(() => {}, 2000).finally(() => site.close())).toBe('no data came');
});
