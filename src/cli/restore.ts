import { Command } from 'commander';
import { inRuntime, print, tell } from './shared.js';

const NONE = 'No checkpoint is waiting.';

export const restore = new Command('restore')
  .description('bring back the checkpoint of a sandboxed run that was killed')
  .option('--discard', 'delete the checkpoint, and keep the database as it is')
  .action(({ discard }: { discard?: boolean }, command: Command) =>
    inRuntime(command, async ({ runtime }) => {
      const sandbox = await import('../sandbox/sandbox.js');
      const { stateDir } = runtime.project;
      if (!(await sandbox.waitingCheckpoint(stateDir))) return print(NONE);
      if (discard) {
        await sandbox.discardWaiting(stateDir);
        return print('The checkpoint is deleted. The database is as it was.');
      }
      const onWait = (): void => tell('A sandboxed run is using this database. Waiting for it.');
      const restored = await sandbox.restoreWaiting(await runtime.database(), { stateDir, onWait });
      return print(restored ? sandbox.formatRestored(restored) : NONE);
    }),
  );
