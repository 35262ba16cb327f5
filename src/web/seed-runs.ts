import { randomUUID } from 'node:crypto';
import { HTTPException } from 'hono/http-exception';
import { seedProject, type SeedRequest } from '../director/seeding.js';
import { Runtime } from '../director/runtime.js';
import type { Project } from '../project/project.js';
import type { SeedResult } from '../seed/run.js';
import { failureOf } from './failure.js';

export type Outcome = { result: SeedResult } | { error: string };

export interface SeedRun {
  id: string;
  /** The script's name as errors show it. */
  file: string;
  /** Absent while it runs. */
  outcome?: Outcome;
  done: Promise<Outcome>;
}

const MOST_KEPT = 10;

async function seed(project: Project, request: SeedRequest): Promise<Outcome> {
  // A runtime for each run: between runs, the middleware holds no connection open in the app.
  const runtime = new Runtime(project);
  try {
    return { result: await seedProject(runtime, request).finally(() => runtime.close()) };
  } catch (error) {
    return { error: failureOf(error).message };
  }
}

/** The latest seed runs of one server. They go on in the background, whatever the browser does. */
export class SeedRuns {
  private runs: SeedRun[] = [];

  /** Newest first. */
  get all(): readonly SeedRun[] {
    return this.runs;
  }

  start(project: Project, request: SeedRequest): SeedRun {
    if (this.runs.filter((run) => !run.outcome).length >= MOST_KEPT) {
      throw new HTTPException(429, {
        message: `${MOST_KEPT} seeds are waiting to run. Try again shortly.`,
      });
    }
    const run: SeedRun = {
      id: randomUUID(),
      file: request.source.file,
      done: seed(project, request).then((outcome) => (run.outcome = outcome)),
    };
    this.runs = [run, ...this.runs].filter(({ outcome }, age) => age < MOST_KEPT || !outcome);
    return run;
  }
}
