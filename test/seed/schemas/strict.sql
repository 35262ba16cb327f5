-- Rules that a made-up row, and an example line, must keep. Parents come before their children.
create type mood as enum ('calm', 'very busy');
create domain postcode as varchar(8) check (value ~ '^[A-Z]{2}\d{2} \d[A-Z]$');
create table firms (
  id serial primary key, name varchar(12) not null unique, code char(3) not null unique,
  slug text not null check (slug ~ '^[a-z0-9-]+$' and length(slug) >= 4), postcode postcode not null
);
create table members (
  id uuid primary key, firm_id int not null references firms, first_name text not null, last_name text not null,
  username text not null unique, email text not null default '', encrypted_password text not null default '',
  mood mood not null, role text not null check (role in ('owner', 'guest')), bio text,
  age smallint not null check (age between 70 and 75), created_at timestamptz not null, unique (firm_id, id)
);
create unique index on members (lower(email)) where email <> '';
create table profiles (member_id uuid primary key references members, settings jsonb not null check (jsonb_typeof(settings) = 'array'));
create table follows (
  follower_id uuid not null references members, followed_id uuid not null references members,
  primary key (follower_id, followed_id), check (follower_id <> followed_id)
);
create table bookings (
  firm_id int not null references firms, member_id uuid not null, foreign key (firm_id, member_id) references members (firm_id, id),
  starts_on date not null, ends_on date not null check (ends_on > starts_on), rate numeric(3, 2) not null check (rate > 0),
  phone text, fax text, check (num_nonnulls(phone, fax) = 1)
);
create table folders (id serial primary key, parent_id int not null references folders, name text not null);
create table remarks (id serial primary key, remarkable_id int not null, remarkable_type text not null, body text not null);
create table gadgets (
  ip inet not null, span interval not null, during tstzrange not null, labels text[] not null check (cardinality(labels) > 0),
  share numeric(4, 4) not null, spec jsonb not null check (spec ? 'kind'), blob bytea not null check (octet_length(blob) = 20),
  opens time not null, words tsvector not null, spot point not null, "2fa" boolean not null
);
create table setups (id int primary key default 1 check (id = 1));
insert into setups default values;
create table tallies (region text not null, amount int not null) partition by list (region);
create table tallies_north partition of tallies for values in ('north');
create table seasons (year int not null) partition by range (year);
create table seasons_old partition of seasons for values from (1990) to (2000);
