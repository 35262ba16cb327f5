import { InvalidArgumentError, Option } from 'commander';
import type { Project } from '../project/project.js';
import type { Entry } from '../project/collection.js';
import { ShowrunnerError } from '../support/errors.js';

export interface Shard {
  index: number;
  count: number;
}

export function shardOption(): Option {
  return new Option('--shard <I/N>', 'take the Ith of N shares of the demos').argParser(
    (text): Shard => {
      const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
      if (index >= 1 && index <= count) return { index, count };
      throw new InvalidArgumentError('Give I/N with I from 1 to N, such as 2/4.');
    },
  );
}

/** The demos that were named, else all of them; with a shard, every Nth of those. */
export async function selectDemos(
  project: Project,
  names: string[],
  shard?: Shard,
): Promise<Entry[]> {
  const { findDemo, listDemos } = await import('../project/demos.js');
  const entries = await (names.length > 0
    ? Promise.all(names.map((name) => findDemo(project, name, { paths: true })))
    : listDemos(project));
  if (entries.length === 0) {
    throw new ShowrunnerError(
      'NOT_FOUND',
      `There are no demos in ${project.demosDir}. Is --project right?`,
    );
  }
  const distinct = [...new Map(entries.map((entry) => [entry.file, entry])).values()];
  return shard ? distinct.filter((_entry, at) => at % shard.count === shard.index - 1) : distinct;
}
