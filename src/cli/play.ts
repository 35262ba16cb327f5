import { Command, InvalidArgumentError, Option } from 'commander';
import { isHttpUrl } from '../support/http-url.js';
import { inRuntime, numberIn, print, projectOf, tell } from './shared.js';

interface Flags {
  headless?: boolean;
  speed?: number;
  link?: boolean;
  library?: string;
}

function httpUrl(text: string): string {
  if (isHttpUrl(text)) return text;
  throw new InvalidArgumentError('Give a full URL, such as http://localhost:3000/demo-director.');
}

async function printLink(name: string, { library }: Flags, command: Command): Promise<void> {
  const { findDemo } = await import('../project/demos.js');
  const { playLink } = await import('../web/play-link.js');
  const demo = await findDemo(await projectOf(command), name);
  if (library === undefined) tell('The link works while "showrunner serve" runs.');
  await print(playLink(demo.name, library));
}

function playInBrowser(name: string, { headless, speed }: Flags, command: Command): Promise<void> {
  return inRuntime(command, async (lease) => {
    const { loadDemo } = await import('../project/demos.js');
    const director = await import('../director/play.js');
    const file = await loadDemo(lease.runtime.project, name, { paths: true });
    await director.play(lease, file, { headless, speed });
    await print(`Played ${file.name}.`);
  });
}

export const play = new Command('play')
  .description('play a demo in a browser window, paced for a viewer')
  .argument('<NAME|FILE>', 'a demo in demos/, or a file')
  .option('--headless', 'hide the window (the default without a display)')
  .option('--speed <N>', '2 plays twice as fast', numberIn(0.1, 100, { whole: false }))
  .option('--link', 'print the link that plays it in the app instead')
  .addOption(
    new Option('--library <URL>', "the link's library (default: that of serve)")
      .argParser(httpUrl)
      .implies({ link: true }),
  )
  .action((name: string, flags: Flags, command: Command) =>
    (flags.link ? printLink : playInBrowser)(name, flags, command),
  );
