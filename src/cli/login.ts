import { createInterface } from 'node:readline';
import { Command } from 'commander';
import { inRuntime, print, tell } from './shared.js';

export const login = new Command('login')
  .description('sign in by hand once; demos then start signed in')
  .argument('[PATH]', 'the page to open', '/')
  .action((address: string, _flags: unknown, command: Command) =>
    inRuntime(command, async ({ runtime }) => {
      const director = await import('../director/login.js');
      let lines: ReturnType<typeof createInterface> | undefined;
      // The end of stdin is no answer: without a terminal, the window's closing is the only one.
      const enter = (): Promise<unknown> => {
        tell('Sign in, in the window. Then press Enter here, or close the window.');
        lines = createInterface({ input: process.stdin, terminal: false });
        return new Promise((resolve) => lines?.once('line', resolve));
      };
      const file = await director.login(runtime, address, enter).finally(() => lines?.close());
      await print(
        `Saved ${file}. Demos now start signed in; keep that file as you would a password.`,
      );
    }),
  );
