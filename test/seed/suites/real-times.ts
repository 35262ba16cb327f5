import { expect, it } from 'vitest';
import type { CommandContext } from '../../../src/seed/commands/define.js';
import type { TestDatabase } from '../database.js';

const SCHEMA = `
  create table tickets (id serial primary key, due_on date, created_at timestamptz default now());
  create table history (ticket_id int, what text, at timestamptz default now(), exact timestamptz,
    millis timestamp(3) default current_timestamp, seconds timestamp(0), day date default current_date,
    expires timestamptz) partition by range (at);
  create table history_old partition of history for values from (minvalue) to ('2026-03-01');
  create table history_new partition of history default;
  create table totals (id int primary key, first_at timestamptz, last_at timestamptz);
  create function note() returns trigger language plpgsql as $$ begin
    insert into history (ticket_id, what, exact, seconds, expires)
      values (new.id, tg_op, clock_timestamp(), now(), now() + interval '14 days');
    insert into totals values (1, now(), now()) on conflict (id) do update set last_at = now();
    return new; end $$;
  create trigger note after insert or update on tickets for each row execute function note();
  create function refuse() returns trigger language plpgsql as $$ begin raise 'append only'; end $$;
  create trigger refuse before update on history for each row execute function refuse();`;

const shown = (...columns: string[]) =>
  `concat_ws(' ', ${columns.map((it) => `to_char(${it}, 'MM-DD HH24:MI:SS.US')`)})`;
const utc = (column: string) => `${column} at time zone 'UTC'`;
const at = (...days: string[]) => days.map((day) => `${day} 10:00:00.000000`).join(' ');

export function realTimes(db: TestDatabase): void {
  it("gives what a trigger writes the clock's time at each command", async () => {
    await db.reset(undefined, SCHEMA);
    const { warnings } = await db.seed(`alter_clock {D: -20} add_ticket {as: first}
      alter_clock {D: 5} add_ticket {}
      alter_clock {D: 15} update_ticket {id: first due_on: "2026-04-01"}`);
    expect(warnings).toEqual([]);
    const columns = shown(utc('at'), utc('exact'), 'millis', 'seconds', utc('expires'));
    expect(
      await db.column(
        `select concat_ws(' ', what, to_char(day, 'MM-DD'), ${columns}) from history order by at`,
      ),
    ).toEqual([
      `INSERT 02-10 ${at('02-10', '02-10', '02-10', '02-10', '02-24')}`,
      `INSERT 02-15 ${at('02-15', '02-15', '02-15', '02-15', '03-01')}`,
      `UPDATE 03-02 ${at('03-02', '03-02', '03-02', '03-02', '03-16')}`,
    ]);
    expect(await db.column(`select ${shown(utc('first_at'), utc('last_at'))} from totals`)).toEqual(
      [at('02-10', '03-02')],
    );
  });

  it('does so for sql and commands, in the cast too, and leaves other rows alone', async () => {
    await db.reset(undefined, `${SCHEMA}; insert into tickets default values`);
    const old = () => db.column('select created_at::text from tickets where id = 1');
    const before = await old();
    const run = (_: unknown, { sql }: CommandContext) =>
      sql`insert into tickets default values returning *`;
    const { cast } = await db.seed(
      `alter_clock {D: -3} sql {as: a query: "insert into tickets default values returning *"}
      alter_clock {D: 1} open {as: b}
      alter_clock {D: 1} sql {query: "update tickets set due_on = '2026-04-01'"}`,
      { commands: [{ name: 'open', run }] },
    );
    expect(
      await db.column(`select ${shown(utc('created_at'))} from tickets where id > 1 order by id`),
    ).toEqual([at('02-27'), at('02-28')]);
    expect([cast.a, cast.b].map((row) => new Date(row?.created_at as string).getUTCDate())).toEqual(
      [27, 28],
    );
    expect(await old()).toEqual(before);
  });

  it('keeps the seed, and warns, where a time cannot be moved', async () => {
    await db.reset(
      undefined,
      `create table logs (at timestamptz default now() check (at > '2020-01-01'))`,
    );
    const { warnings } = await db.seed(
      'alter_clock {Y: -10} sql {query: "insert into logs default values"}',
    );
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^rows of logs keep the real time: .*check constraint/),
    ]);
    expect(await db.column('select count(*)::int from logs')).toEqual([1]);
  });
}
