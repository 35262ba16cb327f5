import { Command } from 'commander';
import { inRuntime, print } from './shared.js';

const MARKS = { ok: '✓', note: '!', failed: '✗' };
const WIDTH = 12;

export const doctor = new Command('doctor')
  .description('check the browser, ffmpeg, fonts, database and app, and say how to fix each')
  .action((_flags: unknown, command: Command) =>
    inRuntime(command, async ({ runtime }) => {
      const { examine } = await import('../director/doctor.js');
      for await (const [subject, { status, text }] of examine(runtime)) {
        const head = `${MARKS[status]} ${subject}`.padEnd(WIDTH);
        await print(head + text.trim().replaceAll('\n', `\n${' '.repeat(WIDTH)}`));
        if (status === 'failed') process.exitCode = 1;
      }
    }),
  );
