import { Hono, type Context } from 'hono';
import { referencesIn, type Cast } from '../../demo/interpolate.js';
import { baseUrlOf, resolveAddress } from '../../director/addresses.js';
import { recallSeeded } from '../../director/casts.js';
import type { PlayerScript } from '../../player/script.js';
import { loadDemo, type DemoFile } from '../../project/demos.js';
import type { Project } from '../../project/project.js';
import { findSeed, loadSeed } from '../../project/seeds.js';
import { themeOf } from '../../project/style.js';
import { ShowrunnerError } from '../../support/errors.js';
import { Secrets } from '../../support/secrets.js';
import { admitApp, wantsPage } from '../access.js';
import { confirmPage } from '../page/notices.js';
import { playerScript } from '../player-script.js';
import { pathTo, type SiteEnv } from '../visit.js';
import { failureOf } from '../failure.js';
import { seedStepRoutes } from './seed-steps.js';

/** Where a demo plays. Throws if it cannot start there, so ask before running its seed. */
function appUrlOf(project: Project, { name, demo }: DemoFile): string {
  if (referencesIn(demo.startAt).variables.length === 0) return baseUrlOf(project, demo);
  throw new ShowrunnerError(
    'USAGE',
    `The start_at of "${name}" holds a secret, and secrets are never sent to a page. Sign in through "setup" instead.`,
  );
}

function isTour(c: Context<SiteEnv>): boolean {
  const mode = c.req.query('mode');
  if (mode === undefined || mode === 'tour') return mode === 'tour';
  throw new ShowrunnerError('USAGE', `There is no mode "${mode}". Use mode=tour, or leave it out.`);
}

/** The page on which a demo starts, with the parameter that wakes the player. */
function startAddress(
  c: Context<SiteEnv>,
  baseUrl: string,
  { name, demo }: DemoFile,
  cast: Cast,
): string {
  const { startAt } = demo;
  const values = { cast, env: {}, secrets: new Secrets() };
  const url = new URL(resolveAddress(startAt, { baseUrl, startAt, values }), baseUrl);
  if (url.origin !== new URL(baseUrl).origin) {
    throw new ShowrunnerError(
      'OUT_OF_BOUNDS',
      `The start_at of "${name}" leads away from the app at ${baseUrl}. Give it a path.`,
    );
  }
  const request = `showrunner=${encodeURIComponent(name)}${isTour(c) ? '&mode=tour' : ''}`;
  // A first page that redirects drops the query, but a browser carries a fragment along.
  const inFragment = wantsPage(c.req.raw) && !url.hash;
  if (inFragment) url.hash = request;
  // The app may have a `mode` of its own.
  const query = inFragment && url.searchParams.has('mode') ? request.split('&')[0] : request;
  // Appended by hand: searchParams would respell the app's own query.
  url.search += `${url.search ? '&' : ''}${query}`;
  // A path alone stays right behind a proxy, where the browser knows the app by another origin.
  const isOwn = url.origin === c.env.origin && !url.pathname.startsWith('//');
  return isOwn ? url.pathname + url.search + url.hash : url.href;
}

async function latestCast(project: Project, { demo }: DemoFile): Promise<Cast | undefined> {
  if (demo.seed === undefined) return {};
  return (await recallSeeded(project, (await findSeed(project, demo.seed)).name))?.cast;
}

async function scriptOf(project: Project, file: DemoFile): Promise<PlayerScript> {
  const { name, demo } = file;
  const cast = await latestCast(project, file);
  const theme = themeOf(project.config, file.demo);
  const appUrl = baseUrlOf(project, demo);
  try {
    return playerScript({ name, demo, theme, cast: cast ?? {}, appUrl });
  } catch (cause) {
    if (cast !== undefined) throw cause;
    const message = `This demo needs its seed "${demo.seed}" to run first. Start it with Play in the demo library.`;
    throw new ShowrunnerError('VALUE_MISSING', message, { cause });
  }
}

export const playRoutes = new Hono<SiteEnv>()
  .route('/', seedStepRoutes)
  .get('/demos/:name/play', async (c) => {
    const project = await c.env.project();
    const file = await loadDemo(project, c.req.param('name'));
    const appUrl = appUrlOf(project, file);
    const { name, demo } = file;
    if (demo.seed === undefined) return c.redirect(startAddress(c, appUrl, file, {}));
    const cast = await latestCast(project, file);
    const tour = isTour(c);
    // Offered only when the seed has run before, or a tour needs nothing of it.
    const known = tour ? (cast ?? {}) : cast;
    const asItIs = await scriptOf(project, file)
      .then(() => known && startAddress(c, appUrl, file, known))
      .catch(() => undefined);
    if (tour && asItIs && c.req.query('seed') === undefined) return c.redirect(asItIs);
    const title = demo.title ?? name;
    return c.html(confirmPage(c.env, { name, title, seed: demo.seed, asItIs, tour }));
  })
  .post('/demos/:name/play', async (c) => {
    const project = await c.env.project();
    const file = await loadDemo(project, c.req.param('name'));
    const appUrl = appUrlOf(project, file);
    const { seed, now, timezone } = file.demo;
    if (seed === undefined) return c.redirect(startAddress(c, appUrl, file, {}), 303);
    const { name } = await findSeed(project, seed);
    const source = await loadSeed(project, name);
    const run = c.env.runs.start(project, {
      source,
      lastsAs: name,
      now,
      timezone,
      setsClock: true,
    });
    const outcome = await run.done;
    if ('error' in outcome) return c.redirect(pathTo(c.env, 'runs', run.id), 303);
    return c.redirect(startAddress(c, appUrl, file, outcome.result.cast), 303);
  })
  .get('/demos/:name/script.json', async (c) => {
    c.header('vary', 'Origin');
    try {
      const project = await c.env.project();
      // Known before the demo is read where it can be, so that the player can show why that failed.
      if (project.baseUrl) admitApp(c, project.baseUrl);
      const file = await loadDemo(project, c.req.param('name'));
      admitApp(c, baseUrlOf(project, file.demo));
      const script = await scriptOf(project, file);
      const seeds = script.steps.some((step) => step.kind === 'seed');
      return c.json({ ...script, seedToken: seeds ? c.env.tokens.seedStep : undefined });
    } catch (error) {
      const { status, message } = failureOf(error);
      // The first line alone: the rest quotes the file, whose setup is not for the app's visitors.
      return c.json({ error: message.split('\n')[0] }, status);
    }
  });
