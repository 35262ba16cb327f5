// Compiles the app in memory and starts it, so that there is no build step to run first.
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

// The example borrows Showrunner's dependencies: a copy of it needs no other package.
const showrunner = createRequire(createRequire(import.meta.url).resolve('showrunner/package.json'));
const esbuild = showrunner('esbuild');

const shared = {
  absWorkingDir: path.dirname(fileURLToPath(import.meta.url)),
  nodePaths: showrunner.resolve.paths('hono'),
  tsconfigRaw: {},
  bundle: true,
  write: false,
};

const [server, browser] = await Promise.all([
  esbuild.build({
    ...shared,
    entryPoints: ['server.ts'],
    platform: 'node',
    format: 'esm',
    footer: { js: '//# sourceURL=example/server.js' },
    alias: { 'showrunner/web': pathToFileURL(showrunner.resolve('showrunner/web')).href },
    external: ['file:*'],
  }),
  esbuild.build({
    ...shared,
    entryPoints: ['browser/main.ts', 'browser/styles/main.css'],
    entryNames: '[name]',
    outdir: 'assets',
    loader: { '.woff2': 'file' },
  }),
]);
await esbuild.stop();

const code = Buffer.from(server.outputFiles[0].contents).toString('base64');
const { start } = await import(`data:text/javascript;base64,${code}`);
start(new Map(browser.outputFiles.map((file) => [path.basename(file.path), file.contents])));
