import { afterAll, expect, it } from 'vitest';
import { loadProject } from '../../src/project/project.js';
import { makeProject, removeProjects } from '../support/cli.js';
import { serveSite } from '../support/site.js';
import { runTrials, type Trial } from './corpus.js';
import { FIRST_SET } from './first-set.js';
import { withRuntime } from '../../src/director/lease.js';

afterAll(removeProjects);

it(
  'mends at least 80% of the changed pages, and acts on no look-alike',
  { timeout: 900_000 },
  async () => {
    const site = await serveSite();
    const project = await loadProject({
      dir: makeProject({ 'demos/.keep': '' }),
      baseUrl: site.url,
    });
    const trials = await withRuntime(project, {}, (lease) =>
      runTrials(lease, site, FIRST_SET),
    ).finally(site.close);
    const named = (test: (trial: Trial) => boolean): string[] =>
      trials.filter(test).map(({ name }) => name);
    const changes = named(({ isGone }) => !isGone);

    expect(changes.length).toBeGreaterThanOrEqual(30);
    expect(named(({ isGone }) => isGone).length).toBeGreaterThanOrEqual(10);
    expect(named(({ outcome }) => outcome === 'wrong' || outcome === 'unbroken')).toEqual([]);
    expect(
      named(({ outcome }) => outcome === 'mended').length / changes.length,
    ).toBeGreaterThanOrEqual(0.8);
  },
);
