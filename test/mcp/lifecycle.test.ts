import { existsSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { removeProjects } from '../support/cli.js';
import { jobIn, startAgent } from '../support/mcp.js';
import { notesProject } from '../support/notes.js';
import { startPostgres, type PostgresServer } from '../support/postgres.js';
import { descendantsOf, survivorsOf } from '../support/processes.js';

const patiently = { timeout: 30_000 };
const files = {
  'demos/short.yaml': 'viewport: 400x300\nsteps:\n  - subtitle: Hi\n',
  'demos/long.yaml':
    'viewport: 400x300\nsteps:\n  - fill: {target: input, text: Temporary}\n  - click: add\n  - wait: 500000\n',
};

let server: PostgresServer;
beforeAll(async () => {
  server = await startPostgres();
});
afterAll(async () => {
  await server.stop();
  removeProjects();
});

describe('long calls', () => {
  test('become jobs, which can be waited on or cancelled', async () => {
    const project = await notesProject(server, { sandbox: true, files });
    const agent = await startAgent(['--project', project.dir], { SHOWRUNNER_JOB_WAIT_MS: '200' });
    const job = jobIn(await agent.ok('demo_play', { name: 'long' }));
    await expect.poll(project.titles, patiently).toEqual(['Temporary']);
    expect(await agent.refused('demo_start')).toContain(job);
    expect(await agent.ok('demo_status', { job, cancel: true })).toContain('cancelled');
    expect(await project.titles()).toEqual([]);

    const video = path.join(project.dir, '.showrunner/videos/short.gif');
    const call = { name: 'short', format: 'gif' };
    const previewed = await agent.finish('demo_record', { ...call, preview: true });
    expect(previewed.image?.subarray(0, 2).toString('hex')).toBe('ffd8');
    expect(existsSync(video)).toBe(false);

    const recorded = await agent.finish('demo_record', call);
    expect(recorded.text).toContain(video);
    expect(existsSync(video)).toBe(true);
    expect(recorded.image?.subarray(0, 2).toString('hex')).toBe('ffd8');
    await agent.close();
  });

  test("report progress, and stop at the protocol's cancellation", async () => {
    const project = await notesProject(server, { sandbox: true, files });
    const agent = await startAgent(['--project', project.dir]);
    const controller = new AbortController();
    const seen: number[] = [];
    const call = agent.client.callTool(
      { name: 'demo_play', arguments: { name: 'long' } },
      undefined,
      {
        signal: controller.signal,
        onprogress: ({ progress }) => seen.push(progress),
      },
    );
    await expect.poll(() => seen.at(-1), patiently).toBeGreaterThan(60);
    expect(seen).toEqual([...new Set(seen)].sort((a, b) => a - b));
    expect(await project.titles()).toEqual(['Temporary']);
    controller.abort();
    await expect(call).rejects.toThrow();
    await expect.poll(project.titles, patiently).toEqual([]);
    await agent.close();
  });
});

test('a wait that is cancelled ends, and is not in the draft', async () => {
  const agent = await startAgent(['--project', (await notesProject(server)).dir]);
  await agent.ok('demo_start');
  const wait = { name: 'browser_wait', arguments: { ms: 500_000 } };
  await expect(agent.client.callTool(wait, undefined, { timeout: 300 })).rejects.toThrow();
  expect(await agent.ok('demo_list')).toContain('steps: none yet');
  await agent.close();
});

test('a crashed browser is reported, and the draft is kept', async () => {
  const agent = await startAgent(['--project', (await notesProject(server)).dir]);
  await agent.ok('demo_start');
  await agent.ok('browser_fill', { target: 'input', text: 'Still here' });
  const browser = descendantsOf(agent.pid).filter(({ command }) => /chrom|msedge/i.test(command));
  for (const { pid } of browser) process.kill(pid, 'SIGKILL');

  expect(await agent.refused('browser_click', { target: 'add' })).toMatch(
    /closed or has crashed.*draft is kept/,
  );
  expect(await agent.ok('browser_snapshot')).toContain('Still here');
  await agent.close();
});

test.each(['stdin', 'SIGTERM', 'SIGKILL'] as const)('after %s, no process is left', async (way) => {
  const agent = await startAgent(['--project', (await notesProject(server)).dir]);
  await agent.ok('demo_start');
  const started = descendantsOf(agent.pid);
  expect(survivorsOf(started).join()).toMatch(/notes-app/);
  expect(survivorsOf(started).join()).toMatch(/chrom|msedge/i);

  // In the middle of a call, which the SDK does not stop by itself.
  agent.call('browser_wait', { ms: 500_000 }).catch(() => {});
  await agent.client.ping();
  if (way === 'stdin') agent.client.transport._process.stdin.end();
  else process.kill(agent.pid, way);
  const all = [...started, { pid: agent.pid, parent: 0, command: 'showrunner' }];
  await expect.poll(() => survivorsOf(all), patiently).toEqual([]);
});
