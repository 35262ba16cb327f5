import type { Clues, AppGuess } from './clues.js';
import { guessNodeApp } from './node-app.js';

const onWindows = process.platform === 'win32';

/** The project's own Python: Showrunner is not started from an activated environment. */
function python(clues: Clues): string {
  if (clues.has('uv.lock')) return 'uv run python';
  if (clues.has('poetry.lock')) return 'poetry run python';
  if (clues.has('Pipfile')) return 'pipenv run python';
  const inVenv = ['.venv', 'venv'].map((venv) =>
    onWindows ? `${venv}\\Scripts\\python.exe` : `${venv}/bin/python`,
  );
  return inVenv.find((file) => clues.has(file)) ?? (onWindows ? 'python' : 'python3');
}

function phoenix(clues: Clues): AppGuess | undefined {
  if (!/:phoenix\b|apps_path:/.test(clues.text('mix.exs'))) return undefined;
  const port = clues.port(/\bhttp:[^\]]*\bport:[^\]]*?(\d{4,5})/, 'config/dev.exs') ?? 4000;
  return { framework: 'Phoenix', port, command: 'mix phx.server' };
}

function rails(clues: Clues): AppGuess | undefined {
  if (!clues.has('bin/rails') && !/^\s*gem ["']rails["']/m.test(clues.text('Gemfile'))) {
    return undefined;
  }
  const port = clues.port(/^web:.*(?:-p|--port)[= ]*(\d+)/m, 'Procfile.dev') ?? 3000;
  const server = `${onWindows || !clues.has('bin/rails') ? 'bundle exec ' : 'bin/'}rails server`;
  const command = clues.has('bin/dev') && !onWindows ? 'bin/dev' : server;
  return { framework: 'Rails', port, command };
}

function django(clues: Clues): AppGuess | undefined {
  const script = ['manage.py', 'src/manage.py'].find((file) => clues.has(file));
  if (!script) return undefined;
  return { framework: 'Django', port: 8000, command: `${python(clues)} ${script} runserver` };
}

function laravel(clues: Clues): AppGuess | undefined {
  if (!clues.has('artisan')) return undefined;
  return { framework: 'Laravel', port: 8000, command: 'php artisan serve' };
}

function flaskOrFastApi(clues: Clues): AppGuess | undefined {
  for (const module of ['app', 'main', 'wsgi', 'app.main']) {
    const source = clues.text(`${module.replace('.', '/')}.py`);
    const [, variable, framework] = /^(\w+) = (Flask|FastAPI)\(/m.exec(source) ?? [];
    if (!framework) continue;
    // Not Flask's own 5000: on macOS, AirPlay answers there.
    const server =
      framework === 'Flask' ? `flask --app ${module} run` : `uvicorn ${module}:${variable}`;
    return { framework, port: 8000, command: `${python(clues)} -m ${server} --port 8000` };
  }
  return undefined;
}

function springBoot(clues: Clues): AppGuess | undefined {
  const build = ['pom.xml', 'build.gradle', 'build.gradle.kts'].find((file) =>
    clues.text(file).includes('org.springframework.boot'),
  );
  if (!build) return undefined;
  const [tool, task] = build === 'pom.xml' ? ['mvn', 'spring-boot:run'] : ['gradle', 'bootRun'];
  const program = clues.has(`${tool}w`) ? `${onWindows ? '' : './'}${tool}w` : tool;
  const port = clues.port(
    /^server\.port\s*=\s*(\d+)/m,
    'src/main/resources/application.properties',
  );
  return { framework: 'Spring Boot', port: port ?? 8080, command: `${program} ${task}` };
}

/** Node comes last: in the other kinds of app, package.json only builds the assets. */
const GUESSES = [phoenix, rails, django, laravel, flaskOrFastApi, springBoot, guessNodeApp];

export function guessApp(clues: Clues): AppGuess | undefined {
  return GUESSES.map((guess) => guess(clues)).find(Boolean);
}
