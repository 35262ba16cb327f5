import { CommanderError } from 'commander';
import { ShowrunnerError } from '../support/errors.js';
import { isShuttingDown, shutDown, shutDownOnSignals } from '../support/shutdown.js';
import { reserveStdout } from '../support/stdout.js';
import { program } from './program.js';
import { tell } from './shared.js';

function exitCodeOf(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  // Work that Ctrl-C cuts short fails in all sorts of ways, none of them news.
  if (isShuttingDown() && !(error instanceof ShowrunnerError && error.code === 'RESTORE_FAILED'))
    return 1;
  if (error instanceof ShowrunnerError) {
    tell(error.message);
    return error.exitCode;
  }
  tell(`Unexpected error: ${error instanceof Error ? error.stack : String(error)}`);
  return 1;
}

export async function main(): Promise<never> {
  shutDownOnSignals();
  // Even a crash puts a sandbox's data back, and leaves no process behind.
  process.on('uncaughtException', (error) => void shutDown(exitCodeOf(error)));
  // A reader that has gone away, as in `showrunner list | head`, is no reason to stop halfway.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  program.hook('preAction', () => void reserveStdout());

  const exitCode = await program.parseAsync().then(() => Number(process.exitCode ?? 0), exitCodeOf);
  await new Promise((flushed) => process.stderr.write('', flushed));
  return shutDown(exitCode);
}
