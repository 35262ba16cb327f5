import { expect, it } from 'vitest';
import { NOW, type TestDatabase } from '../database.js';

export function realSchemas(db: TestDatabase): void {
  const warningsOf = async (script: string) =>
    (await db.seed(script)).warnings.map((w) => w.message);

  it('names the rows that a cascade leaves behind', async () => {
    await db.reset(
      undefined,
      `create table clubs (id uuid primary key default gen_random_uuid(), name text);
      create table games (club_id uuid); create table pins (pinnable_id uuid, pinnable_type text)`,
    );
    const script =
      'delete_club {name: "A" cascade: true} add_club {as: c name: "A"} add_game {club: c} add_pin {pinnable: c}';
    expect(await warningsOf(script)).toEqual([]);
    expect(await warningsOf(script)).toEqual([
      expect.stringMatching(/1 row of games \(club_id.*1 row of pins/),
    ]);
  });

  it("follows a partition's own foreign key, and only in that partition", async () => {
    await db.reset(
      undefined,
      `create table cars (id serial primary key); create table trips (car_id int, zone int) partition by list (zone);
      create table trips_1 partition of trips for values in (1); create table trips_2 partition of trips for values in (2);
      alter table trips_1 add foreign key (car_id) references cars`,
    );
    await db.seed(
      'add_car {as: c} add_trip {car: c zone: 1} add_trip {car: c zone: 2} delete_car {car: c cascade: true}',
    );
    expect(await db.column('select zone from trips')).toEqual([2]);
  });

  it('marks no new row as edited, and takes no plain reference for a polymorphic one', async () => {
    await db.reset(
      undefined,
      `create table cars (id serial primary key, create_date timestamptz, write_date timestamptz);
      create table reviews (id serial primary key, car_id int, car_type text default 'van',
        posted timestamptz default now(), modified timestamptz)`,
    );
    const { cast } = await db.seed(`add_car {as: c} add_review {as: fresh car: c}
      add_review {as: edited} update_review {review: edited car: c}`);
    expect(cast).toMatchObject({
      c: { write_date: NOW },
      fresh: { car_type: 'van', modified: null },
      edited: { modified: NOW },
    });
  });

  it('takes labels from a CHECK list', async () => {
    await db.reset(
      undefined,
      `create table doors (state varchar(9) check (state in ('ajar', 'shut', 'null')))`,
    );
    await db.seed('add_door {state: ajar} add_door {state: pick(shut)} add_door {state: null}');
    expect(await db.column('select state from doors')).toEqual(['ajar', 'shut', null]);
    expect((await db.failure('add_door {state: shot}')).message).toContain('Did you mean "shut"?');
  });

  it('blames a duplicate on an earlier run only when it is one', async () => {
    await db.reset(
      undefined,
      `create table tags (name text); create unique index on tags (lower(name)); insert into tags values ('old');
      create table boards (name text);
      create function tag() returns trigger language plpgsql as $$ begin insert into tags values (new.name); return new; end $$;
      create trigger tag after insert on boards for each row execute function tag()`,
    );
    expect((await db.failure('add_tag {name: "OLD"}')).message).toContain(
      'If an earlier run added it',
    );
    for (const first of [
      'add_tag {name: "a"}',
      'add_board {name: "a"}',
      'delete_tag {name: "old"} add_tag {name: "A"}',
    ]) {
      const { message } = await db.failure(`${first} add_tag {name: "a"}`);
      expect(message).toContain('comes from this same run');
      expect(message).not.toContain('earlier run');
    }
  });

  it('says when a trigger discards or changes a value, and only then', async () => {
    await db.reset(
      undefined,
      `create table bills (id serial primary key, total numeric(6, 2), note text, due date, data jsonb);
      create function wipe() returns trigger language plpgsql as $$ begin update bills set note = null where id = new.id; return new; end $$;
      create trigger wipe after insert on bills for each row execute function wipe()`,
    );
    expect(
      await warningsOf(
        'repeat 3 { add_bill {total: 1.5 note: "n" due: now data: """{"b":1, "a":2}"""} }',
      ),
    ).toEqual(['a trigger on bills discarded this value of note.']);
  });

  it("adds a user that Supabase's server can read", async () => {
    await db.reset(
      undefined,
      `create schema auth; create table auth.users (instance_id uuid, id uuid primary key, aud text, role text, email text,
        encrypted_password text, email_confirmed_at timestamptz, confirmation_token text, recovery_token text,
        email_change_token_new text, email_change text, created_at timestamptz, updated_at timestamptz)`,
    );
    const { cast } = await db.seed(
      'add_auth_user {as: u email: "a@example.com" encrypted_password: bcrypt("x") role: "admin"}',
    );
    await db.sql`drop schema auth cascade`;
    expect(Object.values(cast.u)).not.toContain(null);
    expect(cast.u).toMatchObject({
      aud: 'authenticated',
      role: 'admin',
      recovery_token: '',
      email_confirmed_at: NOW,
    });
  });
}
