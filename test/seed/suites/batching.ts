import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { TestDatabase } from '../database.js';

const SCHEMA = `
  create table teams (id serial primary key, lead_id int, name text check (name <> 'bad'));
  create table users (id serial primary key, team_id int references teams, boss_id int references users,
    name text default 'nobody' check (name <> 'bad'));
  alter table teams add foreign key (lead_id) references users;
  create table notes (id uuid primary key, user_id int, name text check (name <> 'bad'))`;

const REFERENCES = {
  team: { lead: 'user' },
  user: { team: 'team', boss: 'user' },
  note: { user: 'user' },
};

const pick = fc.record({ how: fc.nat(11), which: fc.nat(3) });
const row = fc.record({
  table: fc.constantFrom('team', 'user', 'user', 'note'),
  picks: fc.tuple(pick, pick),
  id: fc.nat(120),
  name: fc.nat(40),
});

/** Rows that refer to each other by symbol or by bare id, some with ids of their own, some wrong. */
const scripts = fc.array(row, { minLength: 8, maxLength: 25 }).map((rows) =>
  rows.map(({ table, picks, id, name }, line) => {
    const args = Object.entries(REFERENCES[table]).flatMap(([key, target], index) => {
      const { how, which } = picks[index];
      const earlier = rows.slice(0, line).flatMap((r, at) => (r.table === target ? [at] : []));
      if (how === 0 && earlier.length > 0) return `${key}: ${which + 1}`;
      return how < 7 && earlier.length > which ? `${key}: r${earlier.at(-1 - which)}` : [];
    });
    if (id < 15 && table !== 'note') args.push(`id: ${id + 1}`);
    if (name < 30) args.push(`name: "${name === 13 ? 'bad' : line}"`);
    return `add_${table} {as: r${line} ${args.join(' ')}}`;
  }),
);

export function batching(db: TestDatabase, numRuns: number): void {
  it('gives the rows, or fails at the line, that one insert at a time does', async () => {
    await db.reset(undefined, `${SCHEMA}; create table pauses (id int)`);
    const outcome = (script: string) =>
      db.seed(script, { dryRun: true }).then(
        ({ cast }) => cast,
        (error) => `${error.code} on line ${error.problems[0].line}`,
      );
    const kinds = new Set();
    await fc.assert(
      fc.asyncProperty(scripts, async (lines) => {
        // Any command but add_ ends a batch.
        const singly = await outcome(lines.join(' delete_pause {id: 0}\n'));
        expect(await outcome(lines.join('\n'))).toEqual(singly);
        kinds.add(typeof singly);
      }),
      { seed: 3, numRuns },
    );
    expect(kinds).toEqual(new Set(['object', 'string']));
  });

  it('names the earliest of several bad lines among thousands', async () => {
    await db.reset(undefined, SCHEMA);
    const lines = Array.from({ length: 4500 }, (_, index) =>
      index % 2 === 0 ? 'add_team {as: t name: "ok"}' : 'add_user {team: t}',
    );
    lines[4101] = 'add_user {team: t name: "bad"}';
    lines[4200] = 'add_team {as: t name: "bad"}';
    expect((await db.failure(lines.join('\n'))).message).toMatch(
      /^script:4102:1: .*users_name_check/,
    );
  });

  it("lets triggers and shared sequences see the script's order", async () => {
    await db.reset(
      undefined,
      `${SCHEMA}; create sequence turn;
      create table lefts (turn int default nextval('turn')); create table rights (like lefts including all);
      create function count_users() returns trigger language plpgsql as
        $$ begin new.name = (select count(*) from users); return new; end $$;
      create trigger count before insert on notes for each row execute function count_users()`,
    );
    await db.seed('add_user {} add_note {} add_left {} add_right {}\n'.repeat(3));
    expect(await db.column('select name from notes')).toEqual(['1', '2', '3']);
    expect(await db.column('select turn from lefts')).toEqual([1, 3, 5]);
  });
}
