import { Hono, type Context } from 'hono';
import { loadProject, type Project } from '../project/project.js';
import { ShowrunnerError } from '../support/errors.js';
import type { Tokens } from './access.js';
import { readForm } from './form.js';
import type { WebOptions } from './options.js';
import { errorPage } from './page/notices.js';
import { assetRoutes } from './routes/assets.js';
import { exportRoutes } from './routes/exports.js';
import { libraryRoutes } from './routes/library.js';
import { playRoutes } from './routes/play.js';
import { recordingRoutes } from './routes/recordings.js';
import { seedRoutes } from './routes/seeds.js';
import { SeedRuns } from './seed-runs.js';
import type { SiteEnv, Visit } from './visit.js';
import { failureOf } from './failure.js';

export interface SiteOptions extends Pick<WebOptions, 'dir' | 'baseUrl' | 'databaseUrl'> {
  /** From `showrunner serve`, which stands beside the app and not inside it. */
  project?: Project;
}

export type Site = (request: Request, mount: string) => Promise<Response>;

function showError(error: Error, c: Context<SiteEnv>): Response | Promise<Response> {
  const { status, message } = failureOf(error);
  return c.html(errorPage(c.env, status, message), status);
}

function routes(): Hono<SiteEnv> {
  const app = new Hono<SiteEnv>({
    getPath: (request, options) =>
      new URL(request.url).pathname.slice(options?.env?.mount.length).replace(/\/$/, '') || '/',
  });
  // Here and not in each route, so that no write can be added without its token.
  app.post('*', async (c, next) => {
    c.set('form', await readForm(c.req.raw, c.env.tokens));
    await next();
  });
  for (const group of [
    assetRoutes,
    libraryRoutes,
    playRoutes,
    recordingRoutes,
    exportRoutes,
    seedRoutes,
  ]) {
    app.route('/', group);
  }
  app.onError(showError);
  app.notFound((c) =>
    showError(new ShowrunnerError('NOT_FOUND', 'There is no page at this address.'), c),
  );
  return app;
}

/** The library's pages and the demos' scripts, for requests that the gate has let in. */
export function openSite(options: SiteOptions, tokens: Tokens): Site {
  const app = routes();
  const runs = new SeedRuns();
  let project = options.project;
  return async (request, mount) => {
    const { origin } = new URL(request.url);
    const baseUrl = options.project ? options.project.baseUrl : (options.baseUrl ?? origin);
    const visit: Visit = {
      mount,
      tokens,
      runs,
      origin,
      // Only a config that loaded is kept, so mending a broken one needs no restart.
      async project() {
        const { dir, databaseUrl } = options;
        project ??= await loadProject({ dir, databaseUrl, baseUrl: options.baseUrl });
        return { ...project, baseUrl };
      },
    };
    return app.fetch(request, visit);
  };
}
