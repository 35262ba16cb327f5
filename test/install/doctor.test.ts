import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { freePort } from '../support/ports.js';

afterAll(removeProjects);

test('needs no config, and says what is not set', async () => {
  const { code, stdout } = await runCli(['doctor'], { cwd: makeProject() });
  expect(stdout).toMatch(
    /^✓ browser .*\n✓ ffmpeg .*\n[✓!] fonts [^]*\n! database .*\n! app .*\n✓ clock .*\n$/,
  );
  expect(code).toBe(0);
});

test('finds every fault in one run, and gives the fix for each', async () => {
  const port = await freePort();
  const cwd = makeProject({
    'showrunner.config.json': JSON.stringify({
      baseUrl: `http://127.0.0.1:${port}`,
      database: { url: `postgres://shop:hunter2@127.0.0.1:${port}/shop` },
      theme: { font: 'No Such Grotesk' },
    }),
  });
  const env = { SHOWRUNNER_BROWSER: path.join(cwd, 'gone'), SHOWRUNNER_FFMPEG: process.execPath };
  const { code, stdout, stderr } = await runCli(['doctor'], { cwd, env });
  expect(stdout.split(/^(?=\S)/m)).toEqual([
    expect.stringMatching(/^✗ browser [^]*SHOWRUNNER_BROWSER/),
    expect.stringMatching(/^✗ ffmpeg .*does not run. Set SHOWRUNNER_FFMPEG/),
    expect.stringMatching(/^✗ fonts .*No Such Grotesk/),
    expect.stringMatching(/^✗ database .*Check that Postgres is running/),
    expect.stringMatching(/^✗ app .*Start the app, or set app.command/),
    expect.stringMatching(/^✓ clock /),
  ]);
  expect(stdout + stderr).not.toContain('hunter2');
  expect(code).toBe(1);
});
