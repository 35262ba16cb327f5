import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, it } from 'vitest';
import { answers, knock } from './knock.js';

/** It takes no connection until its input ends, and its queue holds two. */
const BUSY = `const server = require('net').createServer().listen({ host: '127.0.0.1', backlog: 1, port: 0 }, () => {
  fs.writeSync(1, String(server.address().port));
  fs.readFileSync(0);
})`;

it('waits for a server that is too busy to take a connection, and not for one that is gone', async () => {
  const app = spawn(process.execPath, ['-e', BUSY]);
  const port = Number(String(await once(app.stdout, 'data')));
  const url = `http://127.0.0.1:${port}`;
  const queue = [1, 2].map(() => connect(port, '127.0.0.1').on('error', () => {}));
  try {
    await Promise.all(queue.map((socket) => once(socket, 'connect')));
    const [first, answer] = [knock(url), answers(url)];
    expect(await first).toBe('slow');
    app.stdin.end();
    expect(await answer).toBe(true);
  } finally {
    app.kill();
    await once(app, 'exit');
  }
  expect(await answers(url)).toBe(false);
});
