/** Schemas that make a restore hard, each with what a demo then does to the data. */
export interface Case {
  schema: string;
  run: string;
  /** The tables that the restore must report, and so the only ones that it may write. */
  changed?: string[];
}

const LOUD = `create function loud() returns trigger language plpgsql as $$
  begin
    if current_setting('application_name') = 'showrunner' then raise 'fired %', tg_name; end if;
    return coalesce(new, old);
  end $$;`;

export const CASES: Record<string, Case> = {
  'cyclic and self references, deferrable or not': {
    schema: `
      create table orgs (id int primary key, owner int not null, parent int references orgs on delete restrict);
      create table people (id int primary key, org int not null references orgs,
        mentor int references people deferrable initially deferred, seat int unique deferrable initially deferred);
      alter table orgs add constraint "Owned by" foreign key (owner) references people match full;
      comment on constraint "Owned by" on orgs is 'It''s 100% \\ needed';
      with o as (insert into orgs values (1, 1, 2), (2, 2, 1))
      insert into people values (1, 1, 2, 1), (2, 2, 1, 2);
      set constraints all immediate`,
    run: `with o as (insert into orgs values (3, 3, 3)) insert into people values (3, 3, 3, 3);
      update orgs set parent = 3, owner = 3; update people set mentor = 3, org = 3, seat = 4 - seat;
      delete from people where id = 1`,
  },
  'cascades into tables that the run left alone': {
    schema: `
      create table users (id int primary key, name text);
      create table posts (author int references users on delete cascade);
      create table notes (author int references users on delete set null on update cascade);
      insert into users select n, 'user ' || n from generate_series(1, 1500) n;
      insert into posts values (1), (2); insert into notes values (1)`,
    run: `update users set name = 'renamed' where id = 1`,
    changed: ['public.users'],
  },
  'triggers and rules in every state': {
    schema: `${LOUD}
      create table items (id int primary key); create table log (id int);
      insert into items values (1), (2);
      create trigger plain before insert or delete on items for each row execute function loud();
      create trigger "al ways" after insert or delete on items execute function loud();
      create trigger replica before insert or delete on items for each row execute function loud();
      create trigger off before insert or delete on items for each row execute function loud();
      create constraint trigger late after insert or delete on items initially deferred for each row execute function loud();
      create rule logs as on insert to items do also insert into log values (new.id);
      create rule keeps as on delete to items do instead nothing;
      create rule dormant as on insert to items do instead nothing;
      alter table items enable always trigger "al ways", enable replica trigger replica, disable trigger off,
        enable always rule keeps, disable rule dormant`,
    run: `insert into items values (3); update items set id = 9 where id = 1`,
  },
  'partitions, with keys and triggers on their parents': {
    schema: `${LOUD}
      create table events (id int generated always as identity, day date, note text, primary key (id, day)) partition by range (day);
      create table old partition of events for values from (minvalue) to ('2026-01-01') partition by hash (id);
      create table old_0 partition of old for values with (modulus 2, remainder 0);
      create table old_1 partition of old for values with (modulus 2, remainder 1);
      create table recent (note text, day date not null, id int not null);
      alter table events attach partition recent default;
      create table tags (id int, day date, foreign key (id, day) references events on delete cascade on update cascade) partition by list (id);
      create table all_tags partition of tags default;
      create trigger loud after insert or delete on events for each row execute function loud();
      insert into events (day, note) values ('2025-01-01', 'a'), ('2025-06-01', 'b'), ('2026-02-01', 'c');
      insert into tags select id, day from events`,
    run: `update events set day = '2026-05-05' where id = 1; update events set note = 'z';
      insert into events (day) values ('2020-01-01')`,
  },
  inheritance: {
    schema: `
      create table animals (name text); create table dogs (tricks int) inherits (animals);
      create table puppies () inherits (dogs);
      insert into animals values ('cat'); insert into dogs values ('rex', 3); insert into puppies values ('bo', 0)`,
    run: `delete from only animals; update only dogs set tricks = 4`,
    changed: ['public.animals', 'public.dogs'],
  },
  'generated, identity and dropped columns': {
    schema: `
      create domain required as int not null;
      create table lines (gone text, id int generated always as identity primary key, price numeric,
        twice numeric generated always as (price * 2) stored, also_gone int,
        whole required generated always as (price::int) stored, later text default 'default');
      alter table lines drop gone, drop also_gone;
      insert into lines (price, later) values (1.50, null), (2, 'x');
      alter table lines add newest int default 7`,
    run: `update lines set price = 9; insert into lines (price) values (3)`,
  },
  'tables without keys or columns': {
    schema: `
      create table twins (word text); create table nothing (); create unlogged table empty (id int);
      insert into twins select unnest(array['a', 'a', '', null, null]) from generate_series(1, 300);
      insert into nothing select from generate_series(1, 3)`,
    run: `delete from twins where ctid = any(array(select ctid from twins limit 9)); insert into twins values ('a'), ('b');
      truncate nothing; insert into nothing default values; insert into empty values (1)`,
  },
  'row-level security, forced on the owner too': {
    schema: `
      create table tenants (id int primary key); create table docs (tenant int references tenants, body text);
      create table open (id int);
      insert into tenants values (1), (2); insert into docs values (1, 'mine'), (2, 'hidden'); insert into open values (1);
      alter table tenants enable row level security, force row level security;
      alter table docs enable row level security, force row level security;
      alter table open enable row level security;
      create policy first on docs using (tenant = 1)`,
    run: `update docs set body = 'edited'; delete from open`,
  },
  'several schemas and odd names': {
    schema: `
      create schema "Bill ""ing"".x"; create schema pgboss;
      create table "Bill ""ing"".x"."order; --" ("select" serial primary key, "a.b, $1" text, "名前%s" text, record text, saved int, literal int);
      create table pgboss."It's \\ ?" ("Ref" int references "Bill ""ing"".x"."order; --");
      create table pgboss.text (text pg_catalog.text); create table "user" (count int, oid int);
      insert into "Bill ""ing"".x"."order; --" values (default, 'x', 'y', 'z', 1, 2);
      insert into pgboss."It's \\ ?" values (1); insert into pgboss.text values ('t'); insert into "user" values (1, 2)`,
    run: `truncate "Bill ""ing"".x"."order; --", pgboss.text, "user" restart identity cascade`,
  },
  'every type': {
    schema: String.raw`
      create extension citext; create extension hstore;
      create type mood as enum ('ok', 'so "so"'); create type pair as (a text, b int[]);
      create domain short as varchar(3);
      create table all_types (t text, c char(4), q "char", n numeric, f float8, r real, i int8, m money, b bytea,
        j json, jb jsonb, ts timestamp, tz timestamptz, d date, tt timetz, iv interval, a text[], g int[],
        e mood, p pair, ps pair[], s short, ci citext, h hstore, u uuid, ip inet, bits varbit, v tsvector,
        rg tstzrange, pt point, rc regclass, ok bool);
      insert into all_types values
        (E'tab\t line\n\n\r\b\f\013\001 \\ \\N \\. "q" (a,b) 🕒 é', 'a', 'x', 1.10000000000000000000000001, 0.1 + 0.2::float8, 1.1754944e-38,
          9223372036854775807, 12.34, '\x00ff0a5c', E'{"b": 1,\n\n "b": 1.0}', '{"n": 1.10, "s": "a\nb"}', '2026-03-29 01:30:00.123456',
          '1890-01-02 03:04:05+01', '0044-03-15 BC', '04:05+05:45', '-1 year +2 days -00:00:00.000001', '{NULL,"NULL",""," a"}',
          '[0:1][2:3]={{1,2},{3,4}}', 'so "so"', '(,)', array[row('a"b', '{1}')::pair, null], 'abc', 'MiXed', 'a=>NULL, "b c"=>"d"',
          gen_random_uuid(), '::1/64', '0101', 'a:1A b:2', '[2026-01-01,)', '(1e-300,-0)', 'all_types', true);
      insert into all_types (t, n, f, r, ts, jb, b, a, iv) values
        ('', 'NaN', '-0', '-Infinity', 'infinity', 'null', '', '{}', '-1 day -1 hour'), ('\N', null, null, null, null, null, null, null, null);
      insert into all_types (t) values (E'\n'), (E'\\\n'), (repeat('long ', 100000));
      insert into all_types default values`,
    run: `delete from all_types`,
  },
  'checks that count on the search path or are not valid': {
    schema: `
      create function inner_check(n int) returns bool language sql immutable as 'select n < 100';
      create function outer_check(n int) returns bool language plpgsql immutable as 'begin return inner_check(n); end';
      create table sizes (n int check (outer_check(n))); create table big_sizes () inherits (sizes);
      create table kinds (id int primary key); create table things (kind int);
      insert into sizes values (-1), (1); insert into big_sizes values (-2); insert into things values (404);
      alter table sizes add constraint positive check (n > 0) not valid;
      alter table things add foreign key (kind) references kinds not valid`,
    run: `delete from sizes; delete from things`,
  },
  'materialized views': {
    schema: `
      create table sales (n int); insert into sales values (1), (2);
      create view between_them as select 0::bigint as total;
      create materialized view doubled as select total * 2 as total from between_them;
      create materialized view totals as select sum(n) as total from sales;
      create or replace view between_them as select total from totals;
      refresh materialized view doubled;
      create materialized view stale as select count(*) from sales where n > 2;
      create materialized view blank as select * from sales with no data;
      insert into sales values (3), (-3);
      create materialized view filled as select * from sales`,
    run: `insert into sales values (10); refresh materialized view totals; refresh materialized view doubled;
      refresh materialized view blank; refresh materialized view filled with no data`,
  },
  sequences: {
    schema: `
      create sequence fresh start 5; create sequence used; create sequence down increment -1; create sequence huge;
      create sequence reset; create sequence called;
      select nextval('used'), nextval('down'), setval('huge', 9223372036854775806), setval('reset', 40, false)`,
    run: `select nextval('fresh'), nextval('used'), nextval('down'), nextval('huge'), nextval('reset'), setval('called', 1)`,
    changed: [],
  },
};
