import { exec } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import postgres from 'postgres';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { linkPackage } from '../../src/project/example.js';
import { packageRoot } from '../../src/support/paths.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { NOTES_SCHEMA } from '../support/notes.js';
import { freePort } from '../support/ports.js';
import { startPostgres } from '../support/postgres.js';

afterAll(removeProjects);

test('the tutorial works as written', { timeout: 300_000 }, async () => {
  const server = await startPostgres();
  onTestFinished(() => server.stop());
  const databaseUrl = await server.createDatabase(NOTES_SCHEMA);
  const app = path.join(packageRoot, 'test', 'support', 'notes-app.mjs');
  const cwd = makeProject({
    'package.json': JSON.stringify({ scripts: { dev: `node "${app}"` } }),
    '.env': `PORT=${await freePort()}\nDATABASE_URL=${databaseUrl}\n`,
  });
  linkPackage(cwd);

  const page = fs.readFileSync(path.join(packageRoot, 'docs', 'tutorial.md'), 'utf8');
  const outputs: string[] = [];
  for (const [, language, block = ''] of page.matchAll(/^```(\w+)\n([^]*?)^```$/gm)) {
    if (language === 'text') {
      expect(outputs.at(-1)).toBe(block);
    } else if (language === 'sh') {
      for (const command of block.trim().split('\n')) {
        // The frame rate changes only how long this test takes.
        const quicker = command.includes(' record ') ? `${command} --fps 5` : command;
        const running = promisify(exec)(quicker, { cwd });
        running.child.stdin?.on('error', () => {}).end('y\n');
        outputs.push((await running).stdout);
      }
    } else {
      const file = path.join(cwd, /^# (.+)/.exec(block)?.[1] ?? '');
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, block);
    }
  }

  const [, doctor, seed, check, record] = outputs;
  expect(doctor).toMatch(/✓ database .*tables: 2.*\n✓ app .*"npm run dev" starts it/);
  expect(seed).toContain('Agree the budget');
  expect(check).toContain('1 passed, 0 failed');
  expect(fs.readFileSync(path.join(cwd, 'demos', 'add_note.lock.json'), 'utf8')).toContain(
    'POST /',
  );
  const video = path.join(cwd, '.showrunner', 'videos', 'add_note.mp4');
  expect(record).toBe(`${video}\n`);
  expect(fs.readFileSync(video.replace(/mp4$/, 'vtt'), 'utf8')).toContain('takes a second');
  const sql = postgres(databaseUrl, { max: 1 });
  expect(await sql`select title from notes`.finally(() => sql.end())).toEqual([]);
});
