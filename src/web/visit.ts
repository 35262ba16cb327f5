import type { Project } from '../project/project.js';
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
