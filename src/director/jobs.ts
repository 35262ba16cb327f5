import { setTimeout as sleep } from 'node:timers/promises';
import { ShowrunnerError } from '../support/errors.js';

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  message: string;
}

export interface Job<Result> {
  id: string;
  label: string;
  progress: Progress;
  /** Set once the job has ended. */
  outcome?: PromiseSettledResult<Result>;
  ended: Promise<PromiseSettledResult<Result>>;
  cancel(): void;
}

const MOST_KEPT = 20;

/** Work that may outlast the call that started it. */
export class Jobs<Result> {
  private readonly jobs = new Map<string, Job<Result>>();
  private count = 0;

  get running(): Job<Result> | undefined {
    return [...this.jobs.values()].find((job) => !job.outcome);
  }

  start(
    label: string,
    work: (signal: AbortSignal, report: (progress: Progress) => void) => Promise<Result>,
  ): Job<Result> {
    const controller = new AbortController();
    const result = Promise.resolve().then(() =>
      work(controller.signal, (progress) => (job.progress = progress)),
    );
    const job: Job<Result> = {
      id: `job-${++this.count}`,
      label,
      progress: { fraction: 0, message: 'starting' },
      ended: Promise.allSettled([result]).then(([outcome]) => (job.outcome = outcome)),
      cancel: () => controller.abort(),
    };
    this.jobs.set(job.id, job);
    this.jobs.delete(`job-${this.count - MOST_KEPT}`);
    return job;
  }

  find(id: string): Job<Result> {
    const job = this.jobs.get(id) ?? this.jobs.get(`job-${id}`);
    if (job) return job;
    const known = [...this.jobs.keys()].join(', ') || 'none; jobs end with the server';
    throw new ShowrunnerError('NOT_FOUND', `There is no job "${id}". Known jobs: ${known}.`);
  }
}

/** Waits until a job ends, `ms` have passed or `signal` aborts, and tells of its progress meanwhile. */
export async function watch(
  job: Job<unknown>,
  ms: number,
  { signal, onProgress }: { signal: AbortSignal; onProgress(progress: Progress): void },
): Promise<void> {
  const deadline = Date.now() + ms;
  while (!job.outcome && !signal.aborted && Date.now() < deadline) {
    onProgress(job.progress);
    await Promise.race([job.ended, sleep(Math.min(500, deadline - Date.now()))]);
  }
}
