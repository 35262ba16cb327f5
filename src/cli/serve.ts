import { Command, Option } from 'commander';
import { DEFAULT_PORT } from '../web/options.js';
import { inStudio, numberIn, print, projectOptionsOf, tell } from './shared.js';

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
    inStudio(command, async (booking) => {
      const { studio } = booking;
      const { project } = studio;
      const { serveLibrary } = await import('../web/server.js');
      const { url } = await serveLibrary(project, flags);
      // Only the flag: a reset before a call is meant to stay, whatever the config says of replays.
      if (projectOptionsOf(command).sandbox) await booking.hold();
      else await booking.warnOfWaitingCheckpoint();
      if (project.config.app && project.baseUrl) await studio.app(project.baseUrl);
      await print(url);
      tell(
        `The demo library is open${flags.accessToken ? ' to those who add ?token=TOKEN' : ''}. Ctrl-C stops it.`,
      );
      await new Promise(() => {});
    }),
  );
