import { Command } from 'commander';
import { inStudio, print } from './shared.js';

const MARKS = { ok: '✓', note: '!', failed: '✗' };
const WIDTH = 12;

export const doctor = new Command('doctor')
  .description('check the browser, ffmpeg, fonts, database and app, and say how to fix each')
  .action((_flags: unknown, command: Command) =>
    inStudio(command, async ({ studio }) => {
      const { examine } = await import('../director/doctor.js');
      for await (const [subject, { status, text }] of examine(studio)) {
        const head = `${MARKS[status]} ${subject}`.padEnd(WIDTH);
        await print(head + text.trim().replaceAll('\n', `\n${' '.repeat(WIDTH)}`));
        if (status === 'failed') process.exitCode = 1;
      }
    }),
  );
