import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import path from 'node:path';
import { Command } from 'commander';
import { recordWithProgress } from './record.js';
import { globalFlagsOf, tell } from './shared.js';

const FIRST_DEMO = 'compose_post';

/** Whatever holds the example's own port may be another copy, with another database. */
async function freeAddress(): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return `http://127.0.0.1:${port}`;
}

export const example = new Command('example')
  .description('copy the example project into a folder, and record its first demo')
  .argument('[DIR]', 'default: showrunner-example, or the folder named by --project')
  .action(async (folder: string | undefined, _flags: unknown, command: Command) => {
    // Not a project that is only found nearby: the copy must not land in the user's own.
    const { dir: named, ...options } = globalFlagsOf(command);
    const dir = path.resolve(named ?? '.', folder ?? (named ? '.' : 'showrunner-example'));
    const { copyExample } = await import('../project/example.js');
    if (copyExample(dir)) {
      tell(`Copied the example to ${dir}. Afterwards, try "npx showrunner serve" there.`);
    }
    const [{ setUp }, { BROWSER, FFMPEG }, { loadProject }, { loadDemo }, { withRuntime }] =
      await Promise.all([
        import('../project/setup/set-up.js'),
        import('../project/setup/needs.js'),
        import('../project/project.js'),
        import('../project/demos.js'),
        import('../director/lease.js'),
      ]);
    const baseUrl = options.baseUrl ?? (await freeAddress());
    const project = await loadProject({ ...options, dir, baseUrl });
    await setUp(project.config.browser ? [FFMPEG] : [BROWSER, FFMPEG], tell);
    await withRuntime(project, { onNotice: tell }, async (lease) =>
      recordWithProgress(lease, await loadDemo(project, FIRST_DEMO), { isLast: true }),
    );
  });
