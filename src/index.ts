import type { CheckOptions, CheckResult } from './director/check.js';
import type { ExportOptions, ExportResult } from './director/export.js';
import type { RecordOptions } from './director/record.js';
import type { Lease } from './director/lease.js';
import type { Demo } from './demo/demo.js';
import type { DemoFile } from './project/demos.js';
import type { ProjectOptions } from './project/project.js';
import type { ServerOptions } from './server/create.js';
import type { ShowrunnerServer } from './server/server.js';
import type { RecordingResult } from './video/recording.js';

// Every config file imports this module, so all that is heavy loads inside the functions.
export { defineConfig } from './project/define-config.js';
export * from './seed/index.js';
export { ShowrunnerError, type ErrorCode } from './support/errors.js';
export type { ExportFormat } from './export/formats.js';
export type { ExportResult };
export type { Step } from './demo/steps.js';
export type { Target } from './demo/target.js';
export type { ConfigInput as Config } from './project/config.js';
export type { CheckResult, Demo, ProjectOptions, RecordingResult, ServerOptions, ShowrunnerServer };

export interface RunOptions extends ProjectOptions {
  /** Stops the run. A sandbox still puts its data back. */
  signal?: AbortSignal;
}

async function inRuntime<T>(
  options: ProjectOptions,
  work: (lease: Lease) => Promise<T>,
): Promise<T> {
  const { loadProject } = await import('./project/project.js');
  const { withRuntime } = await import('./director/lease.js');
  return withRuntime(await loadProject(options), { onNotice: console.warn }, work);
}

async function fileOf({ runtime }: Lease, demo: string): Promise<DemoFile> {
  return (await import('./project/demos.js')).loadDemo(runtime.project, demo, { paths: true });
}

/**
 * Reads a demo by its name or path. Throws a ShowrunnerError that points at what is wrong.
 * @example
 * const { title, steps } = await loadDemo('compose_post');
 */
export function loadDemo(demo: string, options: ProjectOptions = {}): Promise<Demo> {
  return inRuntime(options, async (lease) => (await fileOf(lease, demo)).demo);
}

/**
 * Plays a demo at a viewer's pace. The window is visible where there is a display.
 * @example
 * await playDemo('compose_post', { speed: 2 });
 */
export function playDemo(
  demo: string,
  { headless, speed, signal, ...project }: RunOptions & { headless?: boolean; speed?: number } = {},
): Promise<void> {
  return inRuntime(project, async (lease) => {
    const { play } = await import('./director/play.js');
    await play(lease, await fileOf(lease, demo), { headless, speed, signal });
  });
}

/**
 * Replays a demo headlessly at full speed. A demo that fails gives a result with `error`.
 * @example
 * const { error } = await checkDemo('compose_post', { baseUrl: 'http://localhost:3000' });
 */
export function checkDemo(
  demo: string,
  {
    heal,
    update,
    strict,
    signal,
    ...project
  }: RunOptions & Pick<CheckOptions, 'heal' | 'update' | 'strict'> = {},
): Promise<CheckResult> {
  return inRuntime(project, async (lease) => {
    const { findDemo } = await import('./project/demos.js');
    const { check } = await import('./director/check.js');
    return check(lease, await findDemo(lease.runtime.project, demo, { paths: true }), {
      heal,
      update,
      strict,
      signal,
    });
  });
}

/**
 * Records a demo, and answers with the paths of the video and the files beside it.
 * @example
 * const { video } = await recordDemo('compose_post', { output: 'site/hero.mp4' });
 */
export function recordDemo(
  demo: string,
  options: RunOptions & RecordOptions = {},
): Promise<RecordingResult> {
  return inRuntime(options, async (lease) => {
    const { record } = await import('./director/record.js');
    return record(lease, await fileOf(lease, demo), { ...options, isLast: true });
  });
}

/**
 * Makes screenshots, a written guide or a click-through, and answers with the paths of its files.
 * @example
 * const { index } = await exportDemo('compose_post', { format: 'guide', output: 'docs/compose' });
 */
export function exportDemo(
  demo: string,
  options: RunOptions & ExportOptions,
): Promise<ExportResult> {
  return inRuntime(options ?? {}, async (lease) => {
    const director = await import('./director/export.js');
    return director.exportDemo(lease, await fileOf(lease, demo), { ...options });
  });
}

/**
 * The MCP server, for one client on a transport of your choice.
 * @example
 * const server = await createServer({ headless: true });
 * await server.connect(transport);
 */
export async function createServer(options: ServerOptions = {}): Promise<ShowrunnerServer> {
  return (await import('./server/create.js')).standaloneServer(options);
}
