import { listDemos, readDemo } from '../project/demos.js';
import type { Project } from '../project/project.js';
import { maskSignIns } from '../support/credentials.js';
import { videoLength } from '../project/style.js';
import { ShowrunnerError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { counted } from '../support/wording.js';

export type DemoSummary = { name: string; file: string } & (
  | { title?: string; startAt: string; seed?: string; steps: number; estimateMs: number }
  | { error: string }
);

/** Every saved demo in brief. A broken one is listed with its error. */
export async function summarizeDemos(project: Project): Promise<DemoSummary[]> {
  const summaries = (await listDemos(project)).map(async (entry): Promise<DemoSummary> => {
    const place = { name: entry.name, file: shownPath(project.dir, entry.file) };
    try {
      const { demo } = await readDemo(project, entry);
      const { title, startAt, seed, steps } = demo;
      return {
        ...place,
        title,
        startAt: maskSignIns(startAt),
        seed,
        steps: steps.length,
        estimateMs: videoLength(project.config, demo),
      };
    } catch (error) {
      if (!(error instanceof ShowrunnerError)) throw error;
      return { ...place, error: error.message };
    }
  });
  return Promise.all(summaries);
}

/** One line to a demo. */
export function formatSummaries(summaries: DemoSummary[]): string {
  const width = Math.max(...summaries.map(({ name }) => name.length));
  const lines = summaries.map((demo) => {
    if ('error' in demo) return `${demo.name.padEnd(width)}  invalid: ${demo.error.split('\n')[0]}`;
    const facts = [
      counted(demo.steps, 'step'),
      `about ${Math.round(demo.estimateMs / 1000)} s`,
      ...(demo.seed ? [`seed ${demo.seed}`] : []),
    ];
    return `${demo.name.padEnd(width)}  ${demo.title ? `${demo.title} ` : ''}(${facts.join(', ')})`;
  });
  return lines.join('\n');
}
