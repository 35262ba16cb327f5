import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    globalSetup: ['test/support/build.ts'],
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...shared,
          name: 'core',
          include: ['src/**/*.test.ts', 'test/**/*.test.ts'],
          exclude: ['test/apps/**'],
        },
      },
      // Apps that we did not write; they need Django on the machine.
      { test: { ...shared, name: 'apps', include: ['test/apps/**/*.test.ts'] } },
    ],
  },
});
