create type status as enum ('draft', 'in review', 'live');
create domain price as numeric(30, 10) check (value >= 0);
create table users (
  id integer primary key generated always as identity,
  name text not null unique,
  token uuid not null unique default gen_random_uuid(),
  seen timestamptz not null default now(),
  trial_ends timestamptz default now() + interval '14 days',
  epoch bigint default extract(epoch from now()),
  created_at timestamp not null default now(),
  updated_at timestamp not null default now()
);
create table posts (
  id serial primary key,
  "authorId" integer references users,
  parent_id integer references posts,
  title text not null check (title <> 'bad'),
  shout text generated always as (upper(title)) stored,
  status status not null default 'draft',
  "Odd ""name""" text,
  "as" text,
  meta jsonb,
  raw json,
  tags text[],
  amounts numeric[],
  times timestamptz[],
  price price,
  views bigint,
  cover bytea,
  day date,
  live_at timestamp
);
create schema billing;
create table billing.users (id serial primary key, user_id integer references public.users);
create table billing.events (
  id bigserial,
  user_id integer not null references public.users,
  kind text not null,
  primary key (id, kind)
) partition by list (kind);
create table billing.events_a partition of billing.events for values in ('a');
create table billing.events_b partition of billing.events default;
