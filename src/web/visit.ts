import { HTTPException } from 'hono/http-exception';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { Project } from '../project/project.js';
import { ShowrunnerError } from '../support/errors.js';
import type { Tokens } from './access.js';
import type { SeedRuns } from './seed-runs.js';

/** What a route or a page knows beside its request. */
export interface Visit {
  /** Goes in front of every link. */
  mount: string;
  /** The library's own, as this request has it. */
  origin: string;
  tokens: Tokens;
  runs: SeedRuns;
  /** Its `baseUrl` is where demos play for this visitor. */
  project(): Promise<Project>;
}

export interface SiteEnv {
  Bindings: Visit;
  /** Set for a POST. */
  Variables: { form: FormData };
}

/** The path of a page of the library, such as `pathTo(visit, 'demos', name, 'play')`. */
export function pathTo({ mount }: Pick<Visit, 'mount'>, ...parts: string[]): string {
  return `${mount}/${parts.map(encodeURIComponent).join('/')}`;
}

/** What a visitor is told of an error. One that we did not foresee goes to the server's log instead. */
export function failureOf(error: unknown): { status: ContentfulStatusCode; message: string } {
  if (error instanceof HTTPException) return error;
  if (error instanceof ShowrunnerError) {
    const status = error.code === 'NOT_FOUND' ? 404 : error.code === 'VALUE_MISSING' ? 409 : 422;
    return { status, message: error.message };
  }
  console.error(error);
  return { status: 500, message: "Something went wrong. The server's log has the details." };
}
