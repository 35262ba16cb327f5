import { afterAll, beforeAll, expect, it } from 'vitest';
import { Runtime } from '../../src/director/runtime.js';
import { loadProject } from '../../src/project/project.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { serveSite, type Site } from '../support/site.js';
import { runTrials, type Trial } from './corpus.js';
import { FIRST_SET } from './first-set.js';
import { SECOND_SET } from './second-set.js';
import { THIRD_SET } from './third-set.js';

let site: Site;
let runtime: Runtime;

beforeAll(async () => {
  site = await serveSite();
  const dir = makeProject({ 'demos/.keep': '' });
  runtime = new Runtime(await loadProject({ dir, baseUrl: site.url }));
});

afterAll(async () => {
  await runtime.close();
  await site.close();
  removeProjects();
});

it.each([
  ['first', FIRST_SET],
  ['second', SECOND_SET],
  ['third', THIRD_SET],
])(
  'mends at least 80% of the %s set of changed pages, and acts on no look-alike',
  { timeout: 900_000 },
  async (_name, cases) => {
    const trials = await runTrials(runtime, site, cases);
    const named = (test: (trial: Trial) => boolean): string[] =>
      trials.filter(test).map(({ name }) => name);
    const changes = named(({ isGone }) => !isGone);

    expect(changes.length).toBeGreaterThanOrEqual(25);
    expect(named(({ isGone }) => isGone).length).toBeGreaterThanOrEqual(10);
    expect(named(({ outcome }) => outcome === 'wrong' || outcome === 'unbroken')).toEqual([]);
    expect(
      named(({ outcome }) => outcome === 'mended').length / changes.length,
    ).toBeGreaterThanOrEqual(0.8);
  },
);
