import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { makeProject, removeProjects } from '../../../test/support/cli.js';
import { Clues } from './clues.js';
import { findDatabases } from './find-database.js';
import { guessApp } from './guess-app.js';

type Files = Record<string, string>;

beforeAll(() => ['DATABASE_URL', 'POSTGRES_URL', 'DB_URL'].forEach((name) => vi.stubEnv(name, '')));
afterAll(removeProjects);

const cluesOf = (files: Files) => new Clues(makeProject({ '.git/HEAD': '', ...files }));
const scripts = (values: Files, rest = {}) => ({
  'package.json': JSON.stringify({ scripts: values, ...rest }),
});

const PHOENIX = {
  'mix.exs': '[{:phoenix, "~> 1.8"}, {:postgrex, ">= 0.0.0"}]',
  'config/dev.exs': `import Config

config :shop, Shop.Repo,
  username: "postgres",
  password: "p@ss",
  hostname: "localhost",
  database: "shop_dev",
  pool_size: 10

config :shop, ShopWeb.Endpoint,
  http: [ip: {127, 0, 0, 1}, port: String.to_integer(System.get_env("PORT") || "4010")]
`,
};

test.each<[Files, number, string]>([
  [scripts({ dev: 'next dev', start: 'next start' }), 3000, 'npm run dev'],
  [{ ...scripts({ dev: 'next dev -p 3100' }), 'pnpm-lock.yaml': '' }, 3100, 'pnpm run dev'],
  [scripts({ dev: 'vite' }, { packageManager: 'yarn@4.1.0' }), 5173, 'yarn run dev'],
  [scripts({ dev: 'vite --port=5200' }), 5200, 'npm run dev'],
  [
    {
      ...scripts({ dev: 'vite' }),
      'vite.config.ts': '// port: 1111\n{ preview: { port: 4173 }, server: { port: 3050 } }',
    },
    3050,
    'npm run dev',
  ],
  [scripts({ dev: 'npm run web', web: 'astro dev' }), 4321, 'npm run dev'],
  [scripts({ start: 'ng serve' }), 4200, 'npm start'],
  [scripts({ dev: 'cross-env PORT=8123 nodemon app.js' }), 8123, 'npm run dev'],
  [
    { ...scripts({ start: 'node app.js' }), 'app.js': 'app.listen(process.env.PORT || 8081)' },
    8081,
    'npm start',
  ],
  [
    { 'package.json': '\uFEFF{"scripts": {"dev": "node ."}}', '.env': 'PORT=7000\r\n' },
    7000,
    'npm run dev',
  ],
  [PHOENIX, 4010, 'mix phx.server'],
  [{ 'bin/rails': '', ...scripts({ dev: 'vite' }) }, 3000, 'bin/rails server'],
  [{ 'bin/rails': '', 'bin/dev': '', 'Procfile.dev': 'web: bin/rails s -p 3200' }, 3200, 'bin/dev'],
  [{ 'manage.py': '' }, 8000, 'python3 manage.py runserver'],
  [{ 'manage.py': '', '.venv/bin/python': '' }, 8000, '.venv/bin/python manage.py runserver'],
  [
    { 'app/main.py': 'api = FastAPI()', 'uv.lock': '' },
    8000,
    'uv run python -m uvicorn app.main:api --port 8000',
  ],
  [{ artisan: '', ...scripts({ dev: 'vite' }) }, 8000, 'php artisan serve'],
  [{ 'pom.xml': 'org.springframework.boot', mvnw: '' }, 8080, './mvnw spring-boot:run'],
])('guesses the app of %j', (files, port, command) => {
  expect(guessApp(cluesOf(files))).toMatchObject({ port, command });
});

test.each<Files>([
  {},
  { 'package.json': '{ not json' },
  { 'package.json': 'null' },
  scripts({ test: 'x' }),
])('makes no guess for %j', (files) => expect(guessApp(cluesOf(files))).toBeUndefined());

test.each<[Files, string[]]>([
  [
    {
      '.env': 'DATABASE_URL=postgres:///a',
      '.env.local': 'export DATABASE_URL="postgres:///b" # me',
    },
    ['postgres:///b', 'postgres:///a'],
  ],
  [{ '.env': 'DATABASE_URL=file:./dev.db\nPOSTGRES_URL=postgres://${HOST}/a' }, []],
  [{ '.env.production': 'DATABASE_URL=postgres:///live' }, []],
  [
    { '.env': 'DB_CONNECTION=pgsql\nDB_PORT=5433\nDB_DATABASE=shop\nDB_USERNAME=sail' },
    ['postgres://sail@localhost:5433/shop'],
  ],
  [PHOENIX, ['postgres://postgres:p%40ss@localhost/shop_dev']],
  [
    {
      'config/database.yml': `default: &default
  adapter: postgresql
  host: <%= ENV.fetch("DB_HOST") { "127.0.0.1" } %>
  password: <%= ENV["DB_PASSWORD"] %>
development:
  <<: *default
  database: shop_development
`,
    },
    ['postgres://127.0.0.1/shop_development'],
  ],
  [{ 'config/database.yml': 'development:\n  adapter: sqlite3\n  database: dev.sqlite3' }, []],
  [
    {
      'manage.py': '',
      'shop/settings.py':
        "DATABASES = {\n 'default': {'ENGINE': 'django.db.backends.postgresql', 'NAME': 'shop', 'PORT': 5544}}",
    },
    ['postgres://localhost:5544/shop'],
  ],
])('finds the databases of %j', (files, urls) => {
  expect(findDatabases(cluesOf(files)).map(({ url }) => url)).toEqual(urls);
});
