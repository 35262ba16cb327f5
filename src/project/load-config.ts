import { existsSync } from 'node:fs';
import path from 'node:path';
import { LIMITS } from '../demo/limits.js';
import { LocatedError, ShowrunnerError, messageOf } from '../support/errors.js';
import { problemAt, type Problem, type Source } from '../support/problems.js';
import { readSource } from '../support/read-text.js';
import { describeFlaw, validate, type Flaw } from '../support/validate.js';
import { configSchema, type Config } from './config.js';
import { CONFIG_FILES } from './find-project.js';
import { maskUrlPasswords } from '../support/secrets.js';

export function findConfigFile(dir: string): string | undefined {
  const found = CONFIG_FILES.filter((name) => existsSync(path.join(dir, name)));
  if (found.length > 1) {
    throw new ShowrunnerError('CONFIG_INVALID', `${dir} has ${found.join(' and ')}. Keep one.`);
  }
  return found[0] && path.join(dir, found[0]);
}

async function readJson(source: Source): Promise<unknown> {
  const { parse, printParseErrorCode } = await import('jsonc-parser');
  const errors: import('jsonc-parser').ParseError[] = [];
  const text = source.text.replaceAll('\u00a0', ' ');
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (!error) return value;
  const cause = /[“”‘’]/.test(text.slice(error.offset, error.offset + error.length))
    ? 'curly quotes do not quote in JSON. Use straight ones (").'
    : `this is not valid JSON: ${printParseErrorCode(error.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase()}.`;
  const problem = problemAt(source, error.offset, error.offset + error.length, cause);
  throw new LocatedError('CONFIG_INVALID', [withoutPasswords(problem)]);
}

async function readModule(file: string, source: Source): Promise<unknown> {
  const { importUserModule } = await import('../seed/load-module.js');
  let loaded: { default?: unknown };
  try {
    loaded = (await importUserModule(file)) as { default?: unknown };
  } catch (cause) {
    const problems =
      cause instanceof LocatedError
        ? cause.problems
        : [problemAt(source, 0, 1, `this config cannot be loaded: ${messageOf(cause)}`)];
    throw new LocatedError('CONFIG_INVALID', problems.map(withoutPasswords), { cause });
  }
  if (loaded.default !== undefined) return loaded.default;
  const message = 'this config exports nothing. Write: export default defineConfig({ ... })';
  throw new LocatedError('CONFIG_INVALID', [withoutPasswords(problemAt(source, 0, 1, message))]);
}

/** The line under an error may hold a database URL or a key. The caret keeps its place. */
function withoutPasswords(problem: Problem): Problem {
  const stars = (secret: string): string => '*'.repeat(secret.length);
  const excerpt = maskUrlPasswords(problem.excerpt, stars).replace(
    /(?<=password=)[^\s'"&]+|(?<=(?:key|secret|token|password|authorization|cookie|\w-\w+)["']?\s*:\s*["'])[^"']+/gi,
    stars,
  );
  return { ...problem, excerpt };
}

/** A config is code, so a key's place is found by its name: each part of the path after the last. */
function locate(source: Source, flaw: Flaw): Problem {
  let [start, end] = [0, 0];
  for (const key of flaw.path.filter((part) => typeof part === 'string')) {
    const pattern = new RegExp(`(?<![\\w$])${key.replace(/\W/g, '\\$&')}(?=["']?\\s*:)`, 'g');
    pattern.lastIndex = end;
    const match = pattern.exec(source.text);
    if (match) [start, end] = [match.index, match.index + key.length];
  }
  return withoutPasswords(problemAt(source, start, end, describeFlaw(flaw)));
}

/** The folder's config, or the defaults where it has none. */
export async function loadConfig(dir: string): Promise<Config> {
  const file = findConfigFile(dir);
  if (!file) return configSchema.parse({});
  const source = await readSource(file, {
    maxBytes: LIMITS.fileBytes,
    shownAs: path.basename(file),
  });
  const input = file.endsWith('.json') ? await readJson(source) : await readModule(file, source);
  const result = validate(configSchema, input);
  if (!result.flaws) return result.value;
  throw new LocatedError(
    'CONFIG_INVALID',
    result.flaws.map((flaw) => locate(source, flaw)),
  );
}
