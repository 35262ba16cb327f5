import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { fontsDrawn } from '../browser/system-fonts.js';
import { resolveTheme } from '../overlay/theme.js';
import { faketimeAdvice, findFaketime } from '../project/clock/faketime.js';
import { answers } from '../project/knock.js';
import { listDemos, readDemo } from '../project/demos.js';
import { playwrightCli } from '../project/setup/download-browser.js';
import { BROWSER, FFMPEG } from '../project/setup/needs.js';
import type { Need } from '../project/setup/set-up.js';
import { installationOf } from '../project/setup/system-packages.js';
import { waitingCheckpoint } from '../sandbox/sandbox.js';
import { messageOf } from '../support/errors.js';
import { findFfmpeg } from '../video/ffmpeg.js';
import type { Runtime } from './runtime.js';

/** A `note` is something that only some demos need. Unless all is well, the text has the fix. */
export interface Finding {
  status: 'ok' | 'note' | 'failed';
  text: string;
}

const ok = (text: string): Finding => ({ status: 'ok', text });
const note = (text: string): Finding => ({ status: 'note', text });
const failed = (text: string): Finding => ({ status: 'failed', text });

/** An emoji, and a letter of each script that the bundled font lacks and demos often use. */
const FONT_SAMPLE = '🎬 語 ع א क ก';

/** As CSS frameworks write them, with an emoji font that must not get the digits. */
const SYSTEM_STACKS = ['system-ui', 'sans-serif'].map((font) => `${font}, "Noto Color Emoji"`);

function advice({ packages }: Need, variable: string): string {
  const command = installationOf([packages])?.command;
  return `Set ${variable} to the path of one that works${command ? `, or run: ${command}` : '.'}`;
}

async function browser(runtime: Runtime): Promise<Finding> {
  if (!runtime.project.config.browser && !BROWSER.isThere()) {
    const download = `To download one: node "${playwrightCli()}" install chromium`;
    const fix = advice(BROWSER, 'SHOWRUNNER_BROWSER');
    return failed(`Found no Chromium, Chrome or Edge. ${fix}\n${download}`);
  }
  const running = await runtime.browser(true);
  await (await running.newPage()).close();
  return ok(`Chromium ${running.version()} starts.`);
}

async function ffmpeg(): Promise<Finding> {
  const { path, source } = findFfmpeg();
  const fix = advice(FFMPEG, 'SHOWRUNNER_FFMPEG');
  const said = await promisify(execFile)(path, ['-encoders'], { timeout: 30_000 }).catch(() => {});
  if (!said) return failed(`${path} does not run. ${fix}`);
  if (!/\blibx264\b/.test(said.stdout)) return failed(`${path} cannot encode H.264. ${fix}`);
  const found = `${path}, version ${/version (\S+)/.exec(said.stderr)?.[1] ?? 'unknown'}.`;
  if (source !== 'package') return ok(found);
  const command = installationOf([FFMPEG.packages])?.command;
  return note(
    `${found} It works, but is an old build that gets no fixes. One on the PATH is used instead${command ? `: ${command}` : '.'}`,
  );
}

/** What the app's own text is drawn in, unless the browser does not start, which has its own finding. */
async function systemFonts(runtime: Runtime): Promise<Finding | undefined> {
  const running = await runtime.browser(true).catch(() => {});
  if (!running) return undefined;
  const drawn = [...new Set((await fontsDrawn(running, SYSTEM_STACKS)).flat())];
  const found = `The browser draws system font stacks in ${drawn.join(' and ') || 'nothing'}.`;
  if (drawn.length > 0 && !/DejaVu|Emoji/.test(found)) return ok(found);
  return note(
    `${found} It does not see the fonts that come with Showrunner. Where it runs, install fonts-liberation and fonts-noto-core.`,
  );
}

async function fonts(runtime: Runtime): Promise<Finding> {
  const [overlay, app] = [await overlayFonts(runtime), await systemFonts(runtime)];
  if (!app) return overlay;
  return {
    status: (overlay.status === 'ok' ? app : overlay).status,
    text: `${overlay.text}\n${app.text}`,
  };
}

async function overlayFonts({ project }: Runtime): Promise<Finding> {
  const { missingFonts } = await import('../video/compose/fonts.js');
  const theme = resolveTheme(project.config.theme);
  const files = await Promise.allSettled(
    (await listDemos(project)).map((entry) => readDemo(project, entry)),
  );
  const steps = files.flatMap((file) => (file.status === 'fulfilled' ? file.value.demo.steps : []));
  const needed = missingFonts(JSON.stringify(steps), theme);
  if (needed.length > 0) return failed(needed.join('\n'));
  const others = missingFonts(FONT_SAMPLE, theme);
  return others.length > 0
    ? note(['No demo here needs more, but others may:', ...others].join('\n'))
    : ok('Inter is bundled; emoji, CJK, Arabic, Hebrew, Devanagari and Thai can be drawn too.');
}

async function database(runtime: Runtime): Promise<Finding> {
  const { project } = runtime;
  if (!project.database) {
    return note('None is set. To seed, set database.url in the config, or pass --database-url.');
  }
  const opened = await runtime.database();
  const sql = opened.connect();
  const [row] = await sql<{ version: string; tables: number }[]>`
    select split_part(current_setting('server_version'), ' ', 1) as version, count(*)::int as tables
    from pg_tables where schemaname not in ('pg_catalog', 'information_schema')
  `.finally(() => sql.end());
  const waiting = await waitingCheckpoint(project.stateDir);
  if (waiting) return failed(waiting.message);
  const found = `${opened.label}: Postgres ${row?.version}, tables: ${row?.tables}.`;
  return row?.tables ? ok(found) : note(`${found} Run the app's migrations before seeding.`);
}

async function app(runtime: Runtime): Promise<Finding> {
  const { baseUrl, config } = runtime.project;
  if (!baseUrl) {
    return note('No base URL is set. Run "showrunner init", or pass --base-url.');
  }
  const { origin } = new URL(baseUrl);
  if (await answers(baseUrl)) return ok(`${origin} answers.`);
  await runtime.app(baseUrl);
  return config.app?.command
    ? ok(`"${config.app.command}" starts it at ${origin}.`)
    : note(`${origin} does not answer here. See that the remote browser can reach it.`);
}

const YEAR_MS = 365 * 86_400_000;

async function clock(runtime: Runtime): Promise<Finding> {
  const { baseUrl } = runtime.project;
  const library = findFaketime();
  const found = library ? `libfaketime is at ${library}.` : faketimeAdvice();
  const shared = baseUrl && (await answers(baseUrl)) && runtime.clock(baseUrl);
  if (!shared) return (library ? ok : note)(`For app.clock, Node needs nothing. ${found}`);
  await shared.jump(-YEAR_MS);
  await shared.release();
  return ok(`The app follows the demo's clock.${library ? ` ${found}` : ''}`);
}

const CHECKS = { browser, ffmpeg, fonts, database, app, clock };

/** Tries each thing for real, and goes on past failures. */
export async function* examine(runtime: Runtime): AsyncGenerator<[subject: string, Finding]> {
  for (const [subject, check] of Object.entries(CHECKS)) {
    yield [subject, await check(runtime).catch((error: unknown) => failed(messageOf(error)))];
  }
}
