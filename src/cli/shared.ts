import { InvalidArgumentError, type Command } from 'commander';
import type { Lease } from '../director/lease.js';
import { findProjectDir } from '../project/find-project.js';
import type { Project, ProjectOptions } from '../project/project.js';
import { maskSignIns } from '../support/credentials.js';
import { reserveStdout } from '../support/stdout.js';

/** A result, for stdout. */
export function print(text: string): Promise<void> {
  return reserveStdout()(`${text}\n`);
}

/** Progress, a warning or an error, for stderr. */
export function tell(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${maskSignIns(text)}\n`);
}

/** The global flags as given: `dir` is set only by `--project`. For a command that makes a project. */
export function globalFlagsOf(command: Command): ProjectOptions {
  const { project, baseUrl, databaseUrl, sandbox } = command.optsWithGlobals<
    Omit<ProjectOptions, 'dir'> & { project?: string }
  >();
  return { dir: project, baseUrl, databaseUrl, sandbox };
}

export function projectOptionsOf(command: Command): ProjectOptions {
  const flags = globalFlagsOf(command);
  return { ...flags, dir: flags.dir ?? findProjectDir() };
}

export async function projectOf(command: Command): Promise<Project> {
  const { loadProject } = await import('../project/project.js');
  return loadProject(projectOptionsOf(command));
}

/** Runs a command's work in a runtime, then stops the app and puts a sandbox's data back. */
export async function inRuntime<T>(
  command: Command,
  work: (lease: Lease) => Promise<T>,
): Promise<T> {
  const [project, { withRuntime }] = await Promise.all([
    projectOf(command),
    import('../director/lease.js'),
  ]);
  return withRuntime(project, { onNotice: tell }, work);
}

/** A parser for a flag that takes a number in a range. */
export function numberIn(
  min: number,
  max: number,
  { whole = true } = {},
): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${whole ? 'whole ' : ''}number from ${min} to ${max}.`);
  };
}
