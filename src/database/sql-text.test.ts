import { expect, it } from 'vitest';
import { splitSql } from './sql-text.js';

it('finds parameters and semicolons only outside strings, names and comments', () => {
  const text = String.raw`select :a, $b, :c.id::int, x[1:n], f(p := 1), ';:d', E'\';:e', ";:f", $t$;:g$t$, a$b
    /* /* ; */ :h */ -- ; :i
    ; ; DELETE from "T" -- end`;
  const [first, second, third] = splitSql(text);
  expect(first.parameters).toEqual(['a', 'b', 'c.id']);
  expect(first.pieces.slice(0, 3)).toEqual(['select ', ', ', ', ']);
  expect(second.outline).toBe("delete from ''");
  expect(third).toBeUndefined();
});

it.each(["select 'open", 'select /* open', 'select $$open', 'select "open;'])(
  'leaves %s for Postgres to refuse',
  (text) => {
    expect(splitSql(text).map(({ pieces }) => pieces)).toEqual([[text]]);
  },
);
