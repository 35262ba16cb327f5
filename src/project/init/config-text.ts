export interface Settings {
  baseUrl?: string;
  command?: string;
  /** A URL without a password, or the variable that holds one with. */
  database?: string | { name: string; file?: string };
  sandbox?: boolean;
  /** Importing a package that the project lacks would break its type check. */
  typed: boolean;
}

function quote(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

function envFileReader(file: string): string[] {
  return [
    '// The database URL is read from where it is kept, so that no password is in this file.',
    `const envFile = new URL(${quote(file)}, import.meta.url);`,
    "const envText = existsSync(envFile) ? new TextDecoder().decode(readFileSync(envFile)) : '';",
    'const env = { ...process.env, ...parseEnv(envText) };',
    '',
  ];
}

function databaseLine({ database, sandbox }: Settings): string {
  if (!database) return "// database: { url: 'postgres://localhost/my_app_dev' },";
  const url =
    typeof database === 'string'
      ? quote(database)
      : `${database.file ? 'env' : 'process.env'}.${database.name}`;
  return `database: { url: ${url}, sandbox: ${Boolean(sandbox)} },`;
}

/** The text of a new showrunner.config.ts. What is not known is there as a comment to fill in. */
export function configText(settings: Settings): string {
  const { baseUrl, command, database, typed } = settings;
  const envFile = typeof database === 'object' ? database.file : undefined;
  const imports = [
    ...(envFile ? ["import { existsSync, readFileSync } from 'node:fs';"] : []),
    ...(envFile ? ["import { parseEnv } from 'node:util';"] : []),
    ...(typed ? ["import { defineConfig } from 'showrunner';"] : []),
  ];
  return [
    ...imports,
    ...(imports.length > 0 ? [''] : []),
    ...(envFile ? envFileReader(envFile) : []),
    `export default ${typed ? 'defineConfig(' : ''}{`,
    `  ${baseUrl ? '' : '// '}baseUrl: ${quote(baseUrl ?? 'http://localhost:3000')},`,
    '  // Started when nothing answers at baseUrl, and stopped afterwards.',
    `  ${command ? '' : '// '}app: { command: ${quote(command ?? 'npm run dev')} },`,
    '  // Seeds write and delete rows here. With sandbox: true, every row is put back after a run.',
    `  ${databaseLine(settings)}`,
    `}${typed ? ')' : ''};`,
    '',
  ].join('\n');
}
