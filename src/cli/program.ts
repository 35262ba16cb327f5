import { Command } from 'commander';
import { packageVersion } from '../support/paths.js';
import { check } from './check.js';
import { doctor } from './doctor.js';
import { example } from './example.js';
import { exportCommand } from './export.js';
import { importCommand } from './import.js';
import { init } from './init.js';
import { list } from './list.js';
import { login } from './login.js';
import { mcp } from './mcp.js';
import { play } from './play.js';
import { record } from './record.js';
import { restore } from './restore.js';
import { seed } from './seed.js';
import { serve } from './serve.js';

/** A command's file imports nothing heavy until its action runs, so that `--help` is instant. */
const COMMANDS = [
  mcp,
  seed,
  play,
  check,
  record,
  exportCommand,
  serve,
  list,
  init,
  login,
  importCommand,
  restore,
  doctor,
  example,
];

export const program = new Command('showrunner')
  .description('Direct, replay, check and record demos of a web app.')
  .version(packageVersion())
  .option('--project <DIR>', "the project's folder (default: the nearest with a config or demos/)")
  .option('--base-url <URL>', 'where the app is')
  .option('--database-url <URL>', 'the Postgres database to seed')
  .option('--sandbox', 'put the database back after each run')
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

for (const command of COMMANDS) program.addCommand(command.copyInheritedSettings(program));
