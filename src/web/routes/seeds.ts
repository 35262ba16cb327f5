import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Hono, type Context } from 'hono';
import { findSeed, loadSeed } from '../../project/seeds.js';
import { ShowrunnerError } from '../../support/errors.js';
import type { Source } from '../../support/problems.js';
import { decodeText } from '../../support/read-text.js';
import { runPage } from '../page/run.js';
import { pathTo, type SiteEnv } from '../visit.js';

/** Most seeds are done within this, and their page then opens on the result. */
const GRACE_MS = 800;

async function startRun(c: Context<SiteEnv>, name: string, source: Source): Promise<Response> {
  const run = c.env.runs.start(await c.env.project(), { source, lastsAs: name, setsClock: true });
  await Promise.race([run.done, sleep(GRACE_MS)]);
  return c.redirect(pathTo(c.env, 'runs', run.id), 303);
}

export const seedRoutes = new Hono<SiteEnv>()
  .post('/seeds/:name/run', async (c) => {
    const project = await c.env.project();
    const { name } = await findSeed(project, c.req.param('name'));
    return startRun(c, name, await loadSeed(project, name));
  })
  .post('/seeds/upload', async (c) => {
    const file = c.var.form.get('file') ?? '';
    if (typeof file !== 'object' || !/\.dgen$/i.test(file.name)) {
      throw new ShowrunnerError('USAGE', 'Choose a seed script: a file whose name ends in .dgen.');
    }
    // The upload is run from memory and never saved. Its name is only a label.
    const { name, base } = path.win32.parse(file.name.normalize());
    const text = decodeText(new Uint8Array(await file.arrayBuffer()), base);
    return startRun(c, name, { file: base, text });
  })
  .get('/runs/:id', (c) => {
    const run = c.env.runs.all.find(({ id }) => id === c.req.param('id'));
    if (!run) {
      throw new ShowrunnerError(
        'NOT_FOUND',
        'This run is no longer kept: a server remembers its latest ones until it restarts.',
      );
    }
    if (!run.outcome) c.header('refresh', '1');
    return c.html(runPage(c.env, run));
  });
