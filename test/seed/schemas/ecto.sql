create extension if not exists citext;
create table accounts (
  id uuid primary key,
  email citext not null unique,
  inserted_at timestamp(0) not null,
  updated_at timestamp(0) not null
);
create table projects (
  account_id uuid not null references accounts,
  number integer not null,
  name varchar(255),
  primary key (account_id, number)
);
create table tasks (
  id uuid primary key,
  account_id uuid not null references accounts,
  project_id integer,
  parent_id uuid references tasks,
  title varchar(255),
  inserted_at timestamp(0) not null,
  foreign key (account_id, project_id) references projects
);
