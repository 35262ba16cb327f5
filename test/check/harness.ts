import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import path from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { check, type CheckOptions, type CheckResult } from '../../src/director/check.js';
import { Lease } from '../../src/director/lease.js';
import { Runtime } from '../../src/director/runtime.js';
import { loadProject } from '../../src/project/project.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { serveSite, type Site } from '../support/site.js';

/** `said` is the failure and the warnings, each as `LINE: message`. */
type Outcome = CheckResult & { said: string[] };

export interface TestDemo {
  name: string;
  file: string;
  lockFile: string;
  lock(): string | undefined;
  show(page: string): void;
  check(page: string, options?: CheckOptions): Promise<Outcome>;
}

const answer: RequestListener = (request, response) => {
  const status = Number(/\d{3}/.exec(request.url ?? '')?.[0]);
  response.writeHead(status, { 'content-type': 'text/html', 'access-control-allow-origin': '*' });
  response.end('<h1>Sorry</h1>');
};

export const button = (name: string, code = ''): string =>
  `<button onclick="${code}">${name}</button>`;
export const post = (url: string): string => `fetch('${url}', { method: 'POST' })`;

/** A project, an app and a third party for a file's tests. `/s/STATUS` answers with that status. */
export function checkedApp(): {
  app: { site: Site; other: Site; runtime: Runtime };
  demoOf(...lines: string[]): TestDemo;
} {
  const app = {} as { site: Site; other: Site; runtime: Runtime };
  let count = 0;
  beforeAll(async () => {
    const routes = [200, 403, 404, 422, 429, 500, 503].map((status) => [`/s/${status}`, answer]);
    app.site = await serveSite(Object.fromEntries(routes));
    app.other = await serveSite(Object.fromEntries(routes));
    app.site.routes['/drop'] = (request) => request.socket.destroy();
    app.site.routes['/on'] = (_request, response) =>
      void response.writeHead(303, { location: '/s/500' }).end();
    app.site.routes['/s/501/bus'] = answer;
    Object.assign(app.site.routes, { '/api/telemetry': '', '/api/feed': '' });
    const config = JSON.stringify({ baseUrl: app.site.url, allowErrors: ['known-noise'] });
    const dir = makeProject({ 'demos/.keep': '', 'showrunner.config.json': config });
    app.runtime = new Runtime(await loadProject({ dir }));
  });
  afterAll(async () => {
    await app.runtime.close();
    await Promise.all([app.site.close(), app.other.close()]);
    removeProjects();
  });

  /** Lines without a dash are keys. With none of those, the first step is on line 4. */
  function demoOf(...lines: string[]): TestDemo {
    const name = `demo${++count}`;
    const file = path.join(app.runtime.project.demosDir, `${name}.yaml`);
    const body = lines.includes('steps:') ? lines : ['steps:', ...lines];
    writeFileSync(
      file,
      ['version: 1', `start_at: /${name}`, ...body, ''].join('\n').replaceAll('PAGE', `/${name}`),
    );
    const lockFile = file.replace('.yaml', '.lock.json');
    const show = (page: string): void => void (app.site.routes[`/${name}`] = page);
    return {
      name,
      file,
      lockFile,
      show,
      lock: () => (existsSync(lockFile) ? readFileSync(lockFile, 'utf8') : undefined),
      async check(page, options) {
        show(page);
        const result = await check(
          new Lease(app.runtime),
          { name, file },
          { trace: false, ...options },
        );
        const { error, warnings = [] } = result;
        const said = [
          ...warnings.map(({ line, message }) => `${line}: warning: ${message}`),
          ...(error ? [`${error.line}: ${error.reason}`] : []),
        ];
        return { ...result, said: said.map((text) => text.replaceAll(app.site.url, '')) };
      },
    };
  }
  return { app, demoOf };
}
