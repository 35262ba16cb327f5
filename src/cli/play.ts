import { Command } from 'commander';
import { inStudio, numberIn, print } from './shared.js';

interface Flags {
  headless?: boolean;
  speed?: number;
}

export const play = new Command('play')
  .description('play a demo in a browser window, paced for a viewer')
  .argument('<NAME|FILE>', 'a demo in demos/, or a file')
  .option('--headless', 'hide the window (the default without a display)')
  .option('--speed <N>', '2 plays twice as fast', numberIn(0.1, 100, { whole: false }))
  .action((name: string, flags: Flags, command: Command) =>
    inStudio(command, async (booking) => {
      const [{ loadDemo }, director] = await Promise.all([
        import('../project/demos.js'),
        import('../director/play.js'),
      ]);
      const file = await loadDemo(booking.studio.project, name, { paths: true });
      await director.play(booking, file, flags);
      await print(`Played ${file.name}.`);
    }),
  );
