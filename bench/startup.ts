/** How long `--help` and the MCP handshake take, against @playwright/mcp in the same run. */
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { packageRoot } from '../src/support/paths.js';
import { median } from './support/median.js';

const ROUNDS = 11;

const peerManifest = createRequire(import.meta.url).resolve('@playwright/mcp/package.json');
const PEER = path.join(path.dirname(peerManifest), 'cli.js');
const OURS = path.join(packageRoot, 'bin', 'showrunner.js');

function help(script: string): number {
  const started = performance.now();
  execFileSync(process.execPath, [script, '--help']);
  return performance.now() - started;
}

/** From the spawn to the list of tools, which is when an agent can begin. */
async function handshake(...args: string[]): Promise<number> {
  const client = new Client({ name: 'bench', version: '1' });
  const started = performance.now();
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args, cwd: packageRoot }),
  );
  await client.listTools();
  const elapsed = performance.now() - started;
  await client.close();
  return elapsed;
}

const CASES = {
  '--help': [() => help(OURS), () => help(PEER)],
  'MCP handshake': [
    () => handshake(OURS, 'mcp', '--headless'),
    () => handshake(PEER, '--headless'),
  ],
} as const;

console.log(`Medians of ${ROUNDS} alternating runs.\n`);
console.log('| | Showrunner | @playwright/mcp | Ratio |\n|---|---|---|---|');
for (const [name, [ours, peer]] of Object.entries(CASES)) {
  const rounds: [number, number][] = [];
  while (rounds.length < ROUNDS) rounds.push([await ours(), await peer()]);
  const [our, their] = [median(rounds.map(([ms]) => ms)), median(rounds.map(([, ms]) => ms))];
  console.log(
    `| ${name} | ${our.toFixed(0)} ms | ${their.toFixed(0)} ms | ${(our / their).toFixed(2)} |`,
  );
}
