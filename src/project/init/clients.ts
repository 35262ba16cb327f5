import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { applyEdits, findNodeAtLocation, modify, parseTree, type ParseError } from 'jsonc-parser';
import * as toml from 'smol-toml';
import which from 'which';
import { ShowrunnerError } from '../../support/errors.js';
import { packageRoot } from '../../support/paths.js';
import { problemAt, type Source } from '../../support/problems.js';
import { append, type Edit } from './changes.js';

/** How a client starts Showrunner. `script` is relative where the project has its own copy. */
export interface Launcher {
  script?: string;
}

interface Server {
  command: string;
  args: string[];
}

const BINARY = path.join('bin', 'showrunner.js');

/** The project's own copy, in its node_modules or its monorepo's. */
export function installedScript(dir: string): string | undefined {
  for (let folder = dir; ; folder = path.dirname(folder)) {
    const script = path.join(folder, 'node_modules', 'showrunner', BINARY);
    if (existsSync(script)) return path.relative(dir, script).split(path.sep).join('/');
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** Never `npx`: Windows cannot spawn it without a shell, and it may fetch another version. */
export function launcherFor(dir: string): Launcher {
  const installed = installedScript(dir);
  if (installed) return { script: installed };
  const own = path.join(packageRoot, BINARY);
  // npx and npm scripts put a node_modules/.bin on PATH that the client will not have.
  const isGlobal = (which.sync('showrunner', { all: true, nothrow: true }) ?? []).some(
    (found) => !found.includes('node_modules') && realpathSync(found) === realpathSync(own),
  );
  return isGlobal ? {} : { script: own };
}

/** Node looks for a package upward, so this finds the project's copy from any of its folders. */
const OWN_COPY = ['-e', "import('showrunner/cli')"];

/** `folder` is the client's name for the project. One without starts its servers wherever it is. */
function serverOf({ script }: Launcher, folder?: string): Server {
  const args = ['mcp', ...(folder ? ['--project', folder] : [])];
  if (!script) return { command: 'showrunner', args };
  const start = path.isAbsolute(script) ? [script] : folder ? [`${folder}/${script}`] : OWN_COPY;
  return { command: 'node', args: [...start, ...args] };
}

/** These files hold API keys, so the line at fault is not shown. */
function refuse(place: string, reason: string): never {
  throw new ShowrunnerError('CONFIG_INVALID', `${place}: ${reason} Nothing was written.`);
}

function refuseAt(source: Source, offset: number, reason: string): never {
  const { line, column } = problemAt(source, offset, offset, reason);
  return refuse(`${source.file}:${line}:${column}`, reason);
}

function inJson(section: string, server: Server & { type?: string }): Edit {
  return (source, eol) => {
    const errors: ParseError[] = [];
    const root = parseTree(source.text, errors, {
      allowTrailingComma: true,
      allowEmptyContent: true,
    });
    if (errors[0]) refuseAt(source, errors[0].offset, 'this is not valid JSON. Mend it first.');
    if (!root) {
      const fresh = JSON.stringify({ [section]: { showrunner: server } }, null, 2);
      return append(source.text, fresh, eol);
    }
    const odd = [root, findNodeAtLocation(root, [section])].find((n) => n && n.type !== 'object');
    if (odd) refuseAt(source, odd.offset, `expected an object, as in {"${section}": {}}.`);
    if (findNodeAtLocation(root, [section, 'showrunner'])) return source.text;

    const indent = /^[ \t]+(?=")/m.exec(source.text)?.[0] ?? '  ';
    const insertSpaces = !indent.includes('\t');
    const edits = modify(source.text, [section, 'showrunner'], server, {
      formattingOptions: { eol, insertSpaces, tabSize: insertSpaces ? indent.length : 4 },
      // First, because at the end it would come between an entry and the comment after it.
      getInsertionIndex: () => 0,
    });
    return applyEdits(source.text, edits);
  };
}

/** Adds the names that an entry's `env_vars` lacks. An entry in any other layout is left alone. */
function withVariables(text: string, entry: unknown, names: string[], newline: string): string {
  const { env_vars: listed, command } = entry as { env_vars?: unknown[]; command?: unknown };
  const lacking = names.filter((name) => !listed?.includes(name)).map((name) => `"${name}"`);
  if (!command || lacking.length === 0) return text;
  const table = String.raw`^\[mcp_servers\.showrunner\].*`;
  return listed
    ? text.replace(
        new RegExp(String.raw`${table}(?:\r?\n(?!\[).*)*?\r?\nenv_vars *= *\[`, 'm'),
        `$& ${lacking.join(', ')},`,
      )
    : text.replace(new RegExp(table, 'm'), `$&${newline}env_vars = [ ${lacking.join(', ')} ]`);
}

function inToml(server: Server, variables: string[]): Edit {
  const showrunner = { ...server, env_vars: variables };
  const table = toml.stringify({ mcp_servers: { showrunner } }).trim();
  return ({ file, text }, newline) => {
    let servers: unknown;
    try {
      servers = toml.parse(text, { integersAsBigInt: 'asNeeded' }).mcp_servers;
    } catch (error) {
      if (!(error instanceof toml.TomlError)) throw error;
      refuse(`${file}:${error.line}:${error.column}`, 'this is not valid TOML. Mend it first.');
    }
    const entry = (servers as { showrunner?: unknown } | undefined)?.showrunner;
    if (entry !== undefined) return withVariables(text, entry, variables, newline);
    const merged = append(text, table, newline);
    try {
      toml.parse(merged, { integersAsBigInt: 'asNeeded' });
    } catch {
      refuse(file, 'mcp_servers is written inline. Give each server a [mcp_servers.NAME] table.');
    }
    return merged;
  };
}

const WORKSPACE = '${workspaceFolder}';

/** Each client's project file. An entry that is already there is the user's, and is kept. */
export const CLIENTS = {
  claude: { file: '.mcp.json', edit: (how) => inJson('mcpServers', serverOf(how)) },
  cursor: {
    file: '.cursor/mcp.json',
    edit: (how) => inJson('mcpServers', serverOf(how, WORKSPACE)),
  },
  vscode: {
    file: '.vscode/mcp.json',
    edit: (how) => inJson('servers', { type: 'stdio', ...serverOf(how, WORKSPACE) }),
  },
  codex: { file: '.codex/config.toml', edit: (how, names) => inToml(serverOf(how), names) },
} satisfies Record<string, { file: string; edit(how: Launcher, variables: string[]): Edit }>;

export type ClientName = keyof typeof CLIENTS;
