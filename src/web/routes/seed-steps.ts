import { Hono } from 'hono';
import { baseUrlOf } from '../../director/addresses.js';
import { joinCasts, recallSeeded, rememberSeeded, type Seeded } from '../../director/casts.js';
import { loadDemo, type DemoFile } from '../../project/demos.js';
import type { Project } from '../../project/project.js';
import { findSeed, loadSeed } from '../../project/seeds.js';
import { themeOf } from '../../project/style.js';
import { ShowrunnerError } from '../../support/errors.js';
import { realNow } from '../../support/offset-file.js';
import { admitApp } from '../access.js';
import { failureOf } from '../failure.js';
import { playerScript, stepsInApp } from '../player-script.js';
import type { SiteEnv } from '../visit.js';

/** A seed has no slash in its name, so this is the name of none. */
const castName = ({ name }: DemoFile, index: number): string => `${name}/${index}`;

/** What the latest seed before a step has left: that of another step, or the demo's own. */
async function seededBefore(project: Project, file: DemoFile, index: number): Promise<Seeded> {
  const { seed } = file.demo;
  const previous = stepsInApp(file.demo).findLastIndex(
    (it, at) => at < index && it.kind === 'seed',
  );
  if (previous < 0 && seed === undefined) return { cast: {}, tables: {} };
  const name = previous < 0 ? (await findSeed(project, seed ?? '')).name : castName(file, previous);
  const seeded = await recallSeeded(project, name);
  if (seeded) return seeded;
  const message = 'An earlier seed has not run. Start the demo with Play in the demo library.';
  throw new ShowrunnerError('VALUE_MISSING', message);
}

/** The player's `seed` steps. Each answers with the demo's steps anew, filled in from the grown cast. */
export const seedStepRoutes = new Hono<SiteEnv>().post('/demos/:name/steps/:index', async (c) => {
  try {
    const project = await c.env.project();
    const file = await loadDemo(project, c.req.param('name'));
    const { name, demo } = file;
    const appUrl = baseUrlOf(project, demo);
    admitApp(c, appUrl);
    c.header('access-control-allow-credentials', 'true');
    const index = Number(c.req.param('index'));
    const step = stepsInApp(demo)[index];
    if (step?.kind !== 'seed')
      throw new ShowrunnerError('NOT_FOUND', 'The demo has changed. Play it again.');

    const earlier = await seededBefore(project, file, index);
    const now = earlier.offset === undefined ? demo.now : new Date(realNow() + earlier.offset);
    const source = await loadSeed(project, step.name);
    const request = { source, earlier, now, timezone: demo.timezone };
    const outcome = await c.env.runs.start(project, request).done;
    if ('error' in outcome) throw new ShowrunnerError('SEED_FAILED', outcome.error);
    const seeded = joinCasts(earlier, outcome.result);
    const offset = outcome.result.startedAt.getTime() - realNow();
    await rememberSeeded(project, castName(file, index), { ...seeded, offset });
    const theme = themeOf(project.config, demo);
    const { steps } = playerScript({
      name,
      demo,
      theme,
      cast: seeded.cast,
      appUrl,
      from: index + 1,
    });
    return c.json({ steps });
  } catch (error) {
    const { status, message } = failureOf(error);
    // The rest quotes a file.
    return c.json({ error: message.split('\n')[0] }, status);
  }
});
