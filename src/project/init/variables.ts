import { readdirSync } from 'node:fs';
import path from 'node:path';
import { CONFIG_FILES } from '../find-project.js';
import type { Clues } from './clues.js';

/** The database, and what a window needs on Linux. */
const ALWAYS = ['DATABASE_URL', 'DISPLAY', 'WAYLAND_DISPLAY', 'XAUTHORITY'];
const OURS = /^(DEMO_|SHOWRUNNER_|PLAYWRIGHT_BROWSERS_PATH$)/;
const IN_CODE = /(?<=process\.env(?:\.|\[["']))\w+/g;

/** The names of the variables that the server needs, for a client that passes on no others. */
export function variablesOf(clues: Clues): string[] {
  const inDemos = clues.has('demos')
    ? readdirSync(path.join(clues.dir, 'demos'), { recursive: true, encoding: 'utf8' })
    : [];
  const named = (files: string[], pattern: RegExp): string[] =>
    files.flatMap((file) => clues.text(file).match(pattern) ?? []);
  const scripts = inDemos.filter((name) => /\.(ya?ml|dgen|[mc]?[jt]s)$/i.test(name));
  const found = [
    ...named(
      scripts.map((name) => `demos/${name}`),
      /(?<=\benv\.)DEMO_\w+/g,
    ),
    ...named(CONFIG_FILES, IN_CODE),
    ...named(['.env.example'], /^DEMO_\w+/gm),
    ...[process.env, ...clues.envFiles().map(({ values }) => values)]
      .flatMap((values) => Object.keys(values))
      .filter((name) => OURS.test(name)),
  ];
  // A new project has no demo yet, and its first one will most likely sign in.
  if (!found.some((name) => name.startsWith('DEMO_'))) found.push('DEMO_PASSWORD');
  return [...new Set([...ALWAYS, ...found.sort()])];
}
