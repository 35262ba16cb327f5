#!/usr/bin/env node
import { existsSync } from 'node:fs';

const main = new URL('../dist/cli/start.js', import.meta.url);

// An install from git with install scripts blocked brings the source alone.
if (!existsSync(main)) {
  console.error('Building Showrunner, once.');
  try {
    await (await import('../scripts/compile.js')).compile();
  } catch (error) {
    console.error(
      `${error}\nIn a clone, run "npm run build". Elsewhere, run this once as the user who installed it.`,
    );
    process.exit(1);
  }
}

await import(main.href);
