create type "Role" as enum ('USER', 'ADMIN');
create table "User" (
  "id" text primary key,
  "email" text not null unique,
  "role" "Role" not null default 'USER',
  "createdAt" timestamp(3) not null default current_timestamp,
  "updatedAt" timestamp(3) not null
);
create table "BlogPost" (
  "id" uuid primary key,
  "title" text not null,
  "authorId" text not null references "User" on delete restrict on update cascade,
  "createdAt" timestamp(3) not null default current_timestamp
);
create table "Tag" ("id" serial primary key, "name" text not null);
create table "_BlogPostToTag" (
  "A" uuid not null references "BlogPost" on delete cascade,
  "B" integer not null references "Tag" on delete cascade,
  primary key ("A", "B")
);
