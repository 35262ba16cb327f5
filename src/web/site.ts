import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { loadProject, type Project } from '../project/project.js';
import { ShowrunnerError } from '../support/errors.js';
import { isToken, type Tokens } from './access.js';
import type { WebOptions } from './options.js';
import { errorPage } from './page/notices.js';
import { failureOf, type SiteEnv, type Visit } from './visit.js';
import { assetRoutes } from './routes/assets.js';
import { libraryRoutes } from './routes/library.js';
import { playRoutes } from './routes/play.js';
import { recordingRoutes } from './routes/recordings.js';
import { seedRoutes } from './routes/seeds.js';
import { SeedRuns } from './seed-runs.js';

export interface SiteOptions extends Pick<WebOptions, 'dir' | 'baseUrl' | 'databaseUrl'> {
  /** From `showrunner serve`, which stands beside the app and not inside it. */
  project?: Project;
}

export type Site = (request: Request, mount: string) => Promise<Response>;

const MAX_UPLOAD_MB = 10;

function showError(error: Error, c: Context<SiteEnv>): Response | Promise<Response> {
  const { status, message } = failureOf(error);
  return c.html(errorPage(c.env, status, message), status);
}

function routes(): Hono<SiteEnv> {
  const app = new Hono<SiteEnv>({
    getPath: (request, options) =>
      new URL(request.url).pathname.slice(options?.env?.mount.length).replace(/\/$/, '') || '/',
  });
  app.post(
    '*',
    bodyLimit({
      maxSize: MAX_UPLOAD_MB * 2 ** 20,
      onError() {
        const message = `The limit for an upload is ${MAX_UPLOAD_MB} MB. Put the file in demos/seeds/ instead.`;
        throw new HTTPException(413, { message });
      },
    }),
    async (c, next) => {
      const form = await c.req.parseBody().catch(() => undefined);
      if (isToken(form?.csrf, c.env.tokens.form)) return next();
      const message =
        'This form has expired, and nothing was changed. Open the library and try again.';
      throw new HTTPException(403, { message });
    },
  );
  for (const group of [assetRoutes, libraryRoutes, playRoutes, recordingRoutes, seedRoutes]) {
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
