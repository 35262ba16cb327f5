import { Command } from 'commander';
import { inStudio, print, tell } from './shared.js';

const NONE = 'No checkpoint is waiting.';

export const restore = new Command('restore')
  .description('bring back the checkpoint of a sandboxed run that was killed')
  .option('--discard', 'delete the checkpoint, and keep the database as it is')
  .action(({ discard }: { discard?: boolean }, command: Command) =>
    inStudio(command, async ({ studio }) => {
      const sandbox = await import('../sandbox/sandbox.js');
      const { stateDir } = studio.project;
      if (!(await sandbox.waitingCheckpoint(stateDir))) return print(NONE);
      if (discard) {
        await sandbox.discardWaiting(stateDir);
        return print('The checkpoint is deleted. The database is as it was.');
      }
      const onWait = (): void => tell('A sandboxed run is using this database. Waiting for it.');
      const restored = await sandbox.restoreWaiting(await studio.database(), { stateDir, onWait });
      return print(restored ? sandbox.formatRestored(restored) : NONE);
    }),
  );
