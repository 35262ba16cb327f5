import { expect, it } from 'vitest';
import { seedJson } from '../../../src/seed/report.js';
import { NOW, type TestDatabase } from '../database.js';

export function values(db: TestDatabase): void {
  it('writes every kind of value and reads it back without loss', async () => {
    await db.reset('drizzle');
    const result = await db.seed(String.raw`add_post {
      as: post, "as": "a column", odd_name: 007, title: """it's "x"; drop table posts; -- \n $1""",
      status: "in review", meta: """{"a": [1, {"b": null}]}""", raw: +01.50, parent: null,
      tags: """["a,b", "say \"hi\"", null, "NULL"]""", amounts: "[0.1234567890123456789012, -2]",
      times: """["2026-01-01T01:00:00+01:00"]""", price: 12345678901234567890.0123456789,
      views: 9007199254740993, cover: "\x00ff", day: now-1d, live_at: "2026-05-01T12:00:00.123456+02:00"
    }
    find_post {as: found raw: "1.5" views: 9007199254740993 parent: null}`);

    const title = String.raw`it's "x"; drop table posts; -- \n $1`;
    const post = {
      id: 1,
      authorId: null,
      parent_id: null,
      title,
      shout: title.toUpperCase(),
      status: 'in review',
      'Odd "name"': '007',
      as: 'a column',
      meta: { a: [1, { b: null }] },
      raw: 1.5,
      tags: ['a,b', 'say "hi"', null, 'NULL'],
      amounts: ['0.1234567890123456789012', '-2'],
      times: ['2026-01-01T00:00:00.000Z'],
      price: '12345678901234567890.0123456789',
      views: '9007199254740993',
      cover: '\\x00ff',
      day: '2026-03-01',
      live_at: '2026-05-01T10:00:00.123456Z',
    };
    expect(seedJson(result)).toEqual({ now: NOW, cast: { post, found: post } });
  });

  it('gives the clock to every default that asks for the time, unless the script has a value', async () => {
    await db.reset('drizzle');
    const { cast } = await db.seed(`
      add_user {as: ana name: "Ana"}
      add_user {as: bo name: "Bo" created_at: now-1w trial_ends: null}
      alter_clock {D: 2}
      update_user {user: ana name: "Anna"}
      update_user {id: 2 updated_at: now-1h}`);

    expect(cast.ana).toMatchObject({
      seen: NOW,
      trial_ends: '2026-03-16T10:00:00.000Z',
      epoch: Date.parse(NOW) / 1000,
      created_at: NOW,
      updated_at: '2026-03-04T10:00:00.000Z',
    });
    expect(cast.bo).toMatchObject({
      created_at: '2026-02-23T10:00:00.000Z',
      trial_ends: null,
      updated_at: '2026-03-04T09:00:00.000Z',
    });
  });

  it("reads times of day and dates in the script's zone, and stores UTC", async () => {
    await db.reset('drizzle');
    const { cast } = await db.seed(
      '[23:30] add_user {as: u name: "u"} add_post {as: p title: "t" day: now live_at: "2026-07-01 09:00"}',
      { timezone: 'America/New_York' },
    );
    expect(cast.u.created_at).toBe('2026-03-03T04:30:00.000Z');
    expect(cast.p).toMatchObject({ day: '2026-03-02', live_at: '2026-07-01T13:00:00.000Z' });
  });

  it("keeps the clock's time past a trigger that writes the real one", async () => {
    await db.reset(
      'drizzle',
      `create function touch() returns trigger language plpgsql as
        $$ begin new.updated_at = now(); new.name = upper(new.name); return new; end $$;
      create trigger touch before insert or update on users for each row execute function touch()`,
    );
    const { cast, warnings } = await db.seed(`
      add_user {as: a name: "a"} alter_clock {h: 1} update_user {user: a name: "b"} add_user {as: c name: "c"}`);
    expect(cast.a).toMatchObject({ name: 'B', updated_at: '2026-03-02T11:00:00.000Z' });
    expect(cast.c).toMatchObject({ name: 'C', updated_at: '2026-03-02T11:00:00.000Z' });
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('in the future'),
      ...['A', 'B', 'C'].map(
        (name) => `a trigger on users changed this value of name to "${name}".`,
      ),
    ]);
  });

  it('binds the named parameters of sql, and leaves strings, casts and comments alone', async () => {
    await db.reset('drizzle');
    const { cast } = await db.seed(`
      add_user {as: ana name: "Ana"}
      sql {as: post text: "'); drop table posts; --" meta: "[1]" who: ana query: """
        insert into posts (title) values ('first; :text'); -- :nothing
        insert into posts ("authorId", title, tags, meta, live_at)
        values (:who, $text || :ana.name::text, array[$$:a$$], :meta, :now - interval '1 day') returning *"""}`);
    expect(cast.post).toMatchObject({
      id: 2,
      authorId: 1,
      title: "'); drop table posts; --Ana",
      tags: [':a'],
      meta: [1],
      live_at: '2026-03-01T10:00:00.000Z',
    });
  });

  it('takes any name for a symbol, and lets a later binding win', async () => {
    await db.reset('drizzle');
    const { cast } = await db.seed(`
      add_user {as: trueman name: "a"}  add_user {as: constructor name: "b"}  add_user {as: now name: "c"}
      add_post {as: p author: trueman title: "t" status: live}
      add_post {as: p author: now parent: p title: "u"}`);
    expect(Object.keys(cast)).toEqual(['trueman', 'constructor', 'now', 'p']);
    expect(cast.p).toMatchObject({ id: 2, authorId: 3, parent_id: 1 });
  });

  it('leaves no trace of a dry run, which gives the cast that the real run does', async () => {
    await db.reset('drizzle');
    const script = `add_user {as: a name: "a"} add_user {id: 40 name: "b"} add_post {as: p author: a title: "t"}`;
    const before = await db.dump();
    const dry = await db.seed(script, { dryRun: true });
    await db.seed(`sql {query: "insert into billing.users default values"}`, { dryRun: true });
    expect(await db.dump()).toEqual(before);
    expect((await db.seed(script)).cast).toEqual(dry.cast);
  });
}
