create type topic as enum ('Product', 'Engineering', 'Design', 'Field notes');

create table publications (
  id serial primary key,
  name text not null,
  subdomain text not null unique,
  tagline text not null,
  clock_offset_ms bigint not null default 0,
  created_at timestamptz not null default now()
);

create table authors (
  id serial primary key,
  publication_id integer not null references publications,
  name text not null,
  email text not null unique,
  role text not null,
  password_hash text,
  created_at timestamptz not null default now()
);

create table posts (
  id serial primary key,
  author_id integer not null references authors,
  title text not null default '',
  slug text not null default '',
  summary text not null default '',
  body text not null default '',
  topic topic,
  published_at timestamptz,
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now()
);

-- A draft may hold an address that is taken; publishing it may not.
create unique index posts_published_slug on posts (slug) where published_at is not null;

create table comments (
  id serial primary key,
  post_id integer not null references posts,
  parent_id integer references comments,
  author_id integer references authors,
  name text not null,
  body text not null,
  created_at timestamptz not null default now()
);

create table daily_reads (
  post_id integer not null references posts,
  day date not null,
  reads integer not null,
  primary key (post_id, day)
);
