import { Command, Option } from 'commander';
import { DEFAULT_PORT } from '../web/options.js';
import { inRuntime, numberIn, print, projectOptionsOf, tell } from './shared.js';

interface Flags {
  port: number;
  host: string;
  accessToken?: string;
}

export const serve = new Command('serve')
  .description('serve the demo library, and the player that plays demos in the app')
  .option('--port <N>', 'where to listen', numberIn(0, 65535), DEFAULT_PORT)
  .option('--host <ADDRESS>', 'any but loopback needs an access token', '127.0.0.1')
  .addOption(
    new Option('--access-token <TOKEN>', 'asked of every visitor').env('SHOWRUNNER_ACCESS_TOKEN'),
  )
  .action((flags: Flags, command: Command) =>
    inRuntime(command, async (lease) => {
      const { runtime } = lease;
      const { project } = runtime;
      const { serveLibrary } = await import('../web/server.js');
      const { url } = await serveLibrary(project, flags);
      // Only the flag: a reset before a call is meant to stay, whatever the config says of replays.
      if (projectOptionsOf(command).sandbox) await lease.hold();
      else await lease.warnOfWaitingCheckpoint();
      if (project.config.app?.command && project.baseUrl) await runtime.app(project.baseUrl);
      await print(url);
      tell(
        `The demo library is open${flags.accessToken ? ' to those who add ?token=TOKEN' : ''}. Ctrl-C stops it.`,
      );
      await new Promise(() => {});
    }),
  );
