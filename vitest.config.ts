import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 120_000, hookTimeout: 120_000 };

/** A test beside the source needs no browser. One under test/ may, unless its name says it is quick. */
const QUICK = ['src/**/*.test.ts', 'test/**/*.quick.test.ts'];

export default defineConfig({
  test: {
    globalSetup: ['test/support/build.ts'],
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...shared,
          name: 'quick',
          include: QUICK,
          exclude: ['test/apps/**'],
          // No such program, so a misplaced test fails even on a machine that has a browser.
          env: { SHOWRUNNER_BROWSER: 'none (a test that needs one goes in test/, without .quick)' },
        },
      },
      {
        test: {
          ...shared,
          name: 'slow',
          include: ['test/**/*.test.ts'],
          exclude: ['test/apps/**', ...QUICK],
        },
      },
      // Apps that we did not write; they need Django on the machine.
      { test: { ...shared, name: 'apps', include: ['test/apps/**/*.test.ts'] } },
    ],
  },
});
