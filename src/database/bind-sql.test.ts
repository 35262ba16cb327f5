import { expect, test } from 'vitest';
import { Secrets } from '../support/secrets.js';
import { bindSql } from './bind-sql.js';

const values = { cast: { a: { id: 7, name: "O'Neil; --" } }, env: {}, secrets: new Secrets() };

test.each([
  ['select 1 where id = ${seed.a.id}', 'select 1 where id = $1', ['7']],
  [
    "where name = '${seed.a.name}' and b = 'it''s'",
    "where name = $1 and b = 'it''s'",
    ["O'Neil; --"],
  ],
  [
    "-- who's\nwhere n like '%''${seed.a.id}%' or ${seed.a.id}",
    "-- who's\nwhere n like $1 or $2",
    ["%'7%", '7'],
  ],
  ["/* /* */ it's ${seed.a.name} */ ${seed.a.id}", "/* /* */ it's  */ $1", ['7']],
  ["$q$it's$q$, E'\\'', ${seed.a.id}", "$q$it's$q$, E'\\'', $1", ['7']],
  ["$q$''${seed.a.id}$q$", '$1', ["''7"]],
  ["E'\\n${seed.a.id}'", "(E'\\n' || $1 || E'')", ['7']],
])('%s', (query, sql, params) => expect(bindSql(query, values)).toEqual({ sql, params }));
