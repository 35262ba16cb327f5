import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { freePort } from '../support/ports.js';
import { startPostgres, type PostgresServer } from '../support/postgres.js';
import { PYTHON } from './django.js';

let server: PostgresServer;
beforeAll(async () => {
  server = await startPostgres();
});
afterAll(async () => {
  await server.stop();
  removeProjects();
});

const demo = (keys: object) => JSON.stringify({ version: 1, start_at: '/', ...keys });
const sees = (text: string) => ({ expect: { text } });

/** One demo in the future and then one in the past, so that the clock jumps back under the app. */
async function check(command: string, keys: (year: number) => object, more = {}, env = {}) {
  const { database, ...files }: Record<string, string> = more;
  const baseUrl = `http://127.0.0.1:${await freePort()}`;
  const config = { baseUrl, app: { command, clock: true }, database: { url: database } };
  const cwd = makeProject({
    'showrunner.config.json': JSON.stringify(config),
    'demos/a.yaml': demo({ now: '2036-05-01T10:00:00Z', ...keys(2036) }),
    'demos/b.yaml': demo({ now: '2016-05-01T10:00:00Z', ...keys(2016) }),
    ...files,
  });
  const { code, stdout, stderr } = await runCli(['check'], { cwd, env });
  return { code, said: stdout + stderr };
}

test("Django signs in and keeps its history on the demo's clock", async () => {
  const script = fileURLToPath(new URL('django_admin.py', import.meta.url));
  const { code, said } = await check(
    `${PYTHON} "${script}" $PORT`,
    (year) => ({
      start_at: '/admin/auth/user/${seed.ines.id}/change/',
      seed: 'staff',
      setup: [
        { goto: '/admin/' },
        { fill: { target: { label: 'Username:' }, text: 'ines' } },
        { fill: { target: { label: 'Password:' }, text: 'harbour' } },
        { press: 'Enter' },
      ],
      steps: [
        { clock: '+9d' },
        { click: { role: 'button', name: 'Save and continue editing' } },
        { click: { role: 'link', name: 'History' } },
        sees(`May 10, ${year}, 10`),
      ],
    }),
    {
      database: await server.createDatabase(),
      'demos/seeds/staff.dgen': `delete_auth_user {username: "ines" cascade: true}
        add_auth_user {as: ines username: "ines" first_name: "" last_name: "" email: ""
          password: pbkdf2("harbour") is_superuser: true is_staff: true is_active: true}`,
    },
  );
  expect(code, said).toBe(0);
});

const PHP = {
  'index.php': `<?php
    if ($_SERVER['REQUEST_URI'] == '/sign-in') { setcookie('who', 'Ines', time() + 60); header('Location: /'); }
    usleep(20000);
    echo 'Hello ', $_COOKIE['who'] ?? 'stranger', ', it is ', date('Y-m-d');`,
};
const greeted = (year: number) => ({
  setup: [{ goto: '/sign-in' }],
  steps: [
    sees(`Hello Ines, it is ${year}-05-01`),
    { clock: '+1w' },
    { goto: '/' },
    sees(`${year}-05-08`),
  ],
});

test('PHP follows, and without libfaketime the run stops and says so', async () => {
  const command = 'php -S 127.0.0.1:$PORT index.php';
  const { code, said } = await check(command, greeted, PHP);
  expect(code, said).toBe(0);
  const without = await check(command, greeted, PHP, { SHOWRUNNER_FAKETIME: '/nowhere' });
  expect(without.code).toBe(1);
  expect(without.said).toMatch(/did not take hold.*need libfaketime/);
});

test("Python's sleeps and timeouts last their time, and a server with no Date header keeps its cookies", async () => {
  const app = `import http.server, os, threading, time
class Handler(http.server.BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.send_response_only(200)
        self.end_headers()
    def do_GET(self):
        began = time.monotonic()
        time.sleep(0.05)
        threading.Event().wait(0.05)
        assert 0.1 <= time.monotonic() - began < 30
        self.send_response_only(303 if self.path == "/sign-in" else 200)
        if self.path == "/sign-in":
            self.send_header("Location", "/")
            self.send_header("Set-Cookie", "who=Ines; Expires=" + self.date_time_string(time.time() + 60))
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(f"Hello {self.headers.get('Cookie', '')[4:]}, it is {time.strftime('%F')}".encode())
http.server.ThreadingHTTPServer(("127.0.0.1", int(os.environ["PORT"])), Handler).serve_forever()`;
  const { code, said } = await check(`${PYTHON} app.py`, greeted, { 'app.py': app });
  expect(code, said).toBe(0);
});
