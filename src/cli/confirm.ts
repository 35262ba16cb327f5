import { createInterface } from 'node:readline';

/** An agent or a script may hold stdin open and never answer. */
const PIPE_PATIENCE_MS = 2000;

/** Asks on stderr and reads one line. Anything but a yes, silence included, is a no. */
export async function confirm(question: string): Promise<boolean> {
  const { isTTY } = process.stdin;
  process.stderr.write(`${question} [y/N] `);
  const lines = createInterface({ input: process.stdin, terminal: false });
  const timer = isTTY ? undefined : setTimeout(() => lines.close(), PIPE_PATIENCE_MS);
  const answer = await new Promise<string>((resolve) =>
    lines.once('line', resolve).once('close', () => resolve('')),
  );
  clearTimeout(timer);
  lines.close();
  const isYes = /^y(es)?$/i.test(answer.trim());
  if (!isTTY) process.stderr.write(isYes ? 'yes\n' : 'no\n');
  return isYes;
}
