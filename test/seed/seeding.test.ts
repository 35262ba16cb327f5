import { describe } from 'vitest';
import { useDatabase } from './database.js';
import { batching } from './suites/batching.js';
import { errors } from './suites/errors.js';
import { fakes } from './suites/fakes.js';
import { forAgents } from './suites/for-agents.js';
import { frameworks } from './suites/frameworks.js';
import { loops } from './suites/loops.js';
import { projectCommands } from './suites/project-commands.js';
import { realSchemas } from './suites/real-schemas.js';
import { realTimes } from './suites/real-times.js';
import { serverOnly } from './suites/server-only.js';
import { values } from './suites/values.js';

// The suites share one file so that each engine starts once.
describe.each(['Postgres', 'PGlite'] as const)('on %s', (engine) => {
  const db = useDatabase(engine);
  describe('schemas of five frameworks', () => frameworks(db));
  describe('values and times', () => values(db));
  describe('errors', () => errors(db));
  describe('batching', () => batching(db, engine === 'Postgres' ? 25 : 6));
  describe("a project's commands", () => projectCommands(db));
  describe('describe and query', () => forAgents(db));
  describe('what real schemas do', () => realSchemas(db));
  describe('times that the database writes', () => realTimes(db));
  if (engine !== 'Postgres') return;
  describe('loops and drawn values', () => loops(db));
  describe('made-up rows', () => fakes(db));
  describe('with other sessions', () => serverOnly(db));
});
