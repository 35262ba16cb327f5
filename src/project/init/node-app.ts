import { existsSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import { portIn, type Clues, type AppGuess } from './clues.js';

interface Manifest {
  scripts?: Record<string, unknown>;
  packageManager?: unknown;
}

const SCRIPTS = ['dev', 'start:dev', 'develop', 'serve', 'start'];

const LOCK_FILES = {
  'package-lock.json': 'npm',
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
};

interface DevServer {
  name: string;
  /** Finds it in a script. */
  program: RegExp;
  port: number;
  /** The files in which a project can change that port. */
  config?: RegExp;
}

const DEV_SERVERS: DevServer[] = [
  { name: 'Next.js', program: /\bnext\b/, port: 3000 },
  { name: 'Nuxt', program: /\bnux[ti]\b/, port: 3000, config: /^nuxt\.config\./ },
  { name: 'Astro', program: /\bastro\b/, port: 4321, config: /^astro\.config\./ },
  { name: 'Angular', program: /\bng serve\b/, port: 4200, config: /^angular\.json$/ },
  { name: 'Vite', program: /\b(vite|react-router)\b/, port: 5173, config: /^vite\.config\./ },
  { name: 'Gatsby', program: /\bgatsby\b/, port: 8000 },
  { name: 'Ember', program: /\bember s/, port: 4200 },
  { name: 'Vue CLI', program: /\bvue-cli-service\b/, port: 8080, config: /^vue\.config\./ },
  { name: 'webpack', program: /\bwebpack[ -](serve|dev)/, port: 8080, config: /^webpack\./ },
  { name: 'Parcel', program: /\bparcel\b/, port: 1234 },
  { name: 'Eleventy', program: /\beleventy\b/, port: 8080 },
  { name: 'Wrangler', program: /\bwrangler\b/, port: 8787 },
  { name: 'AdonisJS', program: /\bace serve\b/, port: 3333 },
];

const PORT_FLAG = /(?:--port[= ]\s*|\s-p[= ]?\s*|\bPORT=)(?:\$\{PORT:-)?(\d{2,5})\b/;
const PORT_KEY = /(?<!(?:preview|hmr)\s*:\s*\{[^{}]*)\bport["']?\s*:[^,\n}]*?(\d{2,5})\b/;
const PORT_IN_CODE =
  /(?:\bPORT\b[^\n;,]{0,12}(?:\|\||\?\?)|\blisten\(|\b(?:port|PORT)\s*=)\s*["']?(\d{2,5})\b/;

/** A package of a monorepo has its lock file further up. */
function packageManagerOf(dir: string, { packageManager }: Manifest): string {
  const named = /^(npm|pnpm|yarn|bun)@/.exec(String(packageManager))?.[1];
  const locked = Object.entries(LOCK_FILES).find(([file]) => existsSync(path.join(dir, file)))?.[1];
  const isTop = existsSync(path.join(dir, '.git')) || path.dirname(dir) === dir;
  return named ?? locked ?? (isTop ? 'npm' : packageManagerOf(path.dirname(dir), {}));
}

/** A script, followed by the scripts that it runs: `"dev": "npm run web"` says little by itself. */
function spelledOut(scripts: Record<string, unknown>, name: string): string {
  const script = String(scripts[name]);
  const words = /\b(npm|pnpm|yarn|bun|run-[ps])\b/.test(script) ? script.split(/[\s"']+|npm:/) : [];
  const others = words.filter((word) => word !== name && Object.hasOwn(scripts, word));
  return [script, ...others.map((word) => scripts[word])].join(' ; ');
}

function portOf(clues: Clues, script: string, server: DevServer | undefined): number {
  const configs = clues.names().filter((name) => server?.config?.test(name));
  const inEnv = clues.envFiles().map(({ values }) => portIn(values.PORT ?? '', /^(\d+)$/));
  const entries = server ? [] : (script.match(/[\w./-]+\.[cm]?[jt]s\b/g) ?? []);
  return (
    portIn(script, PORT_FLAG) ??
    clues.port(PORT_KEY, ...configs) ??
    server?.port ??
    inEnv.find(Boolean) ??
    clues.port(PORT_IN_CODE, ...entries) ??
    3000
  );
}

export function guessNodeApp(clues: Clues): AppGuess | undefined {
  const manifest = (parse(clues.text('package.json')) ?? {}) as Manifest;
  const scripts = manifest.scripts ?? {};
  const name = SCRIPTS.find((candidate) => typeof scripts[candidate] === 'string');
  if (!name) return undefined;
  const script = spelledOut(scripts, name);
  const server = DEV_SERVERS.find(({ program }) => program.test(script));
  const runner = packageManagerOf(clues.dir, manifest);
  return {
    framework: server?.name ?? 'Node.js',
    port: portOf(clues, script, server),
    command: runner === 'npm' && name === 'start' ? 'npm start' : `${runner} run ${name}`,
  };
}
