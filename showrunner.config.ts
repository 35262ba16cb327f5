import { defineConfig } from 'showrunner';

export default defineConfig({
  baseUrl: 'http://127.0.0.1:4417',
  app: { command: 'node example/start.mjs', clock: true },
  database: { embedded: true, migrations: 'example/migrations' },
});
