import { Command, Option } from 'commander';
import { numberIn, print, projectOptionsOf } from './shared.js';

interface Flags {
  headless?: boolean;
  headed?: boolean;
  http?: number;
}

export const mcp = new Command('mcp')
  .description('serve the MCP tools, on stdio or over HTTP')
  .option('--headless', 'hide the browser window')
  .addOption(new Option('--headed', 'show the browser window').conflicts('headless'))
  .option('--http <PORT>', 'serve Streamable HTTP on this loopback port', numberIn(0, 65535))
  .action(async (flags: Flags, command: Command) => {
    const options = {
      ...projectOptionsOf(command),
      headless: flags.headed ? false : flags.headless,
    };
    if (flags.http === undefined) await (await import('../server/stdio.js')).serveStdio(options);
    else await print(await (await import('../server/http.js')).serveHttp(flags.http, options));
    await new Promise(() => {});
  });
