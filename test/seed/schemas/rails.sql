create table schema_migrations (version varchar primary key);
create table orgs (
  id bigserial primary key,
  name varchar not null,
  subdomain varchar not null,
  owner_id bigint,
  created_at timestamp(6) not null,
  updated_at timestamp(6) not null
);
create unique index on orgs (subdomain);
create table people (
  id bigserial primary key,
  org_id bigint not null references orgs,
  name varchar(20) not null,
  encrypted_password varchar not null default '',
  trial_ends_at timestamp(6),
  created_at timestamp(6) not null,
  updated_at timestamp(6) not null
);
alter table orgs add foreign key (owner_id) references people;
create table categories (id bigserial primary key, name varchar not null);
create table blog_posts (
  id bigserial primary key,
  author_id bigint not null references people,
  reviewer_id bigint references people on delete set null,
  title varchar not null,
  created_at timestamp(6) not null,
  updated_at timestamp(6) not null
);
create table blog_posts_categories (
  blog_post_id bigint not null references blog_posts,
  category_id bigint not null references categories
);
-- Without constraints, as polymorphic references always are.
create table comments (
  id bigserial primary key,
  commentable_type varchar not null,
  commentable_id bigint not null,
  author_id bigint,
  comment text,
  created_on date not null
);
