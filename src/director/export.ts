import path from 'node:path';
import { interpolate, type Values } from '../demo/interpolate.js';
import type { Step } from '../demo/steps.js';
import {
  EXPORT_FORMATS,
  INDEX_FILES,
  type ExportFormat,
  type Files,
  type Published,
} from '../export/formats.js';
import { checkPlace, publish } from '../export/publish.js';
import type { Story } from '../export/story.js';
import { resolveTheme } from '../overlay/theme.js';
import type { DemoFile } from '../project/demos.js';
import { readLogo } from '../project/logo.js';
import { ensureStateDir, exportDirOf } from '../project/project.js';
import { styleOf } from '../project/style.js';
import { LocatedError, ShowrunnerError, throwIfCancelled } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { formatWarning, type Problem } from '../support/problems.js';
import { knownSecrets, Phrases } from '../support/secrets.js';
import { baseUrlOf, resolveAddress, shortAddress } from './addresses.js';
import type { Lease } from './lease.js';
import { replay } from './replay.js';

export interface ExportOptions {
  format: ExportFormat;
  /** The folder to write into. Default: `.showrunner/exports/NAME/FORMAT`. */
  output?: string;
  signal?: AbortSignal;
  onStep?(done: number, total: number): void;
}

export interface ExportResult extends Published {
  dir: string;
  /** The file to open. Shots have none. */
  index?: string;
  warnings: string[];
}

const WRITERS: Record<ExportFormat, (story: Story, dir: string) => Promise<Files>> = {
  shots: async (story, dir) => (await import('../export/shots.js')).shots(story, dir),
  guide: async (story) => (await import('../export/guide/guide.js')).guide(story),
  clickthrough: async (story) =>
    (await import('../export/clickthrough/clickthrough.js')).clickthrough(story),
};

function checkStills({ runtime }: Lease, file: DemoFile): void {
  const { steps } = file.demo;
  // Some file systems do not tell cases apart.
  const names = steps.map((it) => it.kind === 'screenshot' && it.name.normalize().toLowerCase());
  if (!names.some(Boolean)) {
    throw new ShowrunnerError(
      'USAGE',
      `${shownPath(runtime.project.dir, file.file)} has no screenshot step. Add one under "steps" for each picture:\n  - screenshot: overview\n  - screenshot: { name: save-button, target: { role: button, name: Save } }`,
    );
  }
  const twins = names.flatMap((name, index) =>
    name && names.indexOf(name) < index
      ? file.problem(
          { section: 'steps', index },
          `an earlier screenshot is already ${name}.png. Give this one another name.`,
        )
      : [],
  );
  if (twins.length > 0) throw new LocatedError('DEMO_INVALID', twins);
}

/** A step as a reader is told of it: with its values, and an address of the app as a path. */
function told(step: Step, values: Values, baseUrl: string, startAt: string): Step {
  if (step.kind === 'request' || step.kind === 'expect') return step;
  if (step.kind !== 'goto') return interpolate(step, values);
  const url = resolveAddress(step.url, { baseUrl, startAt, values });
  return { ...step, url: shortAddress(url, baseUrl) };
}

/** Replays a demo before a photographer, and writes one format from what was seen. */
export async function exportDemo(
  lease: Lease,
  file: DemoFile,
  options: ExportOptions,
): Promise<ExportResult> {
  const { project, secrets } = lease.runtime;
  const { demo, name } = file;
  const { format, signal, onStep } = options;
  if (!EXPORT_FORMATS.includes(format))
    throw new ShowrunnerError('USAGE', `Give a format: ${EXPORT_FORMATS.join(', ')}.`);
  if (options.output === '')
    throw new ShowrunnerError('USAGE', 'The output folder is empty. Is its variable set?');
  if (format === 'shots') checkStills(lease, file);
  ensureStateDir(project);
  const dir = path.resolve(options.output ?? exportDirOf(project, name, format));
  const index = INDEX_FILES[format];
  await checkPlace(dir, index);
  const { theme, video } = styleOf(project.config, demo);
  const logo =
    theme.logo && format === 'clickthrough' ? await readLogo(project.dir, theme.logo) : undefined;

  // An export is made to be published, so it also hides those that the demo does not read.
  for (const [, value] of knownSecrets(process.env)) secrets.add(value);
  const { Photographer } = await import('../export/shoot/photographer.js');
  // A guide and a click-through show a wide page smaller, so finer pixels would only cost time.
  const fitting = Math.min(2, Math.max(1, Math.round(3840 / demo.viewport.width) / 2));
  const density = format === 'shots' ? 2 : fitting;
  const photographer = new Photographer({ density, secrets, stills: format === 'shots' });
  const warnings: string[] = [];
  const onWarning = (problem: Problem): void => void warnings.push(formatWarning(problem));
  let blurred = new Phrases();
  await replay(lease, file, {
    audience: photographer.audience,
    headless: true,
    signal,
    onStep,
    onWarning,
    onResolved: photographer.onResolved,
    async aroundStep(step, perform, { at, run }) {
      if (at.section === 'setup') {
        if (format === 'shots' && step.kind === 'screenshot')
          onWarning(
            file.problem(at, 'setup never shows, so this makes no picture. Move it to "steps".'),
          );
        return perform(step);
      }
      const { stage } = run;
      const following = demo.steps.slice(at.index + 1);
      const shown = told(step, run.values, baseUrlOf(project, demo), demo.startAt);
      const warning = await photographer.watch(shown, () => perform(step), { stage, following });
      if (warning) onWarning(file.problem(at, warning));
      blurred = await stage.ask(async (act) => act.stage.blurred);
    },
  });

  const { moments, surveys } = photographer;
  const { settingOf } = await import('../video/film/cut.js');
  const story: Story = {
    name,
    title: secrets.redact(demo.title ?? name),
    description: demo.description && secrets.redact(demo.description),
    locale: demo.locale ?? project.config.locale,
    viewport: demo.viewport,
    density,
    theme: resolveTheme(theme, video.look === 'film' ? settingOf(surveys) : {}),
    logo,
    moments,
    hide: (text) => blurred.hide(secrets.mask(text)),
  };
  const notes = moments.flatMap((it) => ('ring' in it && it.ring?.note?.text) || []);
  if (notes.length > 0 && format !== 'clickthrough') {
    const { missingFonts } = await import('../video/compose/fonts.js');
    warnings.push(...missingFonts(notes.join(' '), story.theme));
  }
  const files = await WRITERS[format](story, dir);
  throwIfCancelled(lease.runtime.signal(signal));
  return {
    dir,
    index: index && path.join(dir, index),
    ...(await publish(dir, files, index)),
    warnings,
  };
}
