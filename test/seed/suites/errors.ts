import { expect, it } from 'vitest';
import type { TestDatabase } from '../database.js';

export function errors(db: TestDatabase): void {
  it('reports all that can be known beforehand, at once, and runs nothing', async () => {
    await db.reset('drizzle');
    const mistakes = [
      ['add_usr {as: bo}', 'no table "usr". Did you mean "add_user"?'],
      ['ad_user {}', 'no command "ad_user". Did you mean "add_user"?'],
      ['add_post {as: post titel: "t"}', 'posts has no column "titel". Did you mean "title"?'],
      ['add_post {author: anna}', '"anna" is not in the cast. Did you mean "ana"?'],
      ['add_post {author: post}', 'post is a row of posts, but authorId refers to users.'],
      ['add_post {title: ana}', 'title is no reference'],
      ['add_post {status: lvie}', 'takes draft, in review, live, not "lvie". Did you mean "live"?'],
      ['add_post {shout: "A"}', 'the database computes shout'],
      ['add_post {author: ana author_id: 1}', 'authorId is given twice'],
      ['add_post {title "t"}', 'expected a colon after title'],
      ['update_post {title: "t"}', 'needs "post:" and a symbol'],
      ['update_post {post: ana title: "t"}', 'ana is a row of users, not of posts'],
      ['delete_post {cascade: true}', 'has no filter'],
      ['alter_clock {d: 1}', 'the clock has no key "d"'],
      ['set_clock {h: 24}', 'the hour must be from 0 to 23'],
      ['set_clock {M: 2 D: 30}', 'month 2 of 2026 has only 28 days'],
      ['add_post {live_at: now+999999w}', 'outside the years 1 to 9999'],
      ['sql {query: "select 1; COMMIT"}', 'a script is one transaction'],
      ['sql {query: "select :x"}', "the query's :x has no value"],
      ['sql {query: "select 1" x: 1}', 'the query has no :x'],
      ['add_post {title: bcrypt(env.PATH)}', 'only variables whose names start with DEMO_'],
      ['add_post {title: bcrypt(env.DEMO_NEVER_SET)}', 'this variable is not set'],
      ['add_post {title: bcrypt("${env.DEMO_X}")}', 'write bcrypt(env.DEMO_X)'],
      ['add_post {title: env.DEMO_X}', 'for a hash alone'],
      ['add_post {title: bcrypt("")}', 'the password is empty'],
    ];
    const error = await db.failure(
      [
        'add_user {as: ana name: "Ana"}',
        ...mistakes.map(([line]) => line),
        'add_post {author: bo}',
      ].join('\n'),
    );

    expect(error.code).toBe('SEED_INVALID');
    expect(error.problems.map(({ line, message }) => [line, message])).toEqual(
      mistakes.map(([, message], index) => [index + 2, expect.stringContaining(message)]),
    );
    expect(error.message).toContain(
      '  4 | add_post {as: post titel: "t"}\n    |                    ^^^^^\n',
    );
    expect(await db.column('select name from users')).toEqual([]);
  });

  it("names the line and the database's reason, and writes nothing", async () => {
    await db.reset('drizzle');
    const before = await db.dump();
    const failures = [
      ['add_user {name: "Ana"}', /^script:2:11: add_user failed: duplicate key.*\(name\)=\(Ana\)/],
      ['add_post {title: "bad"}', /^script:2:1: .*check constraint "posts_title_check"/],
      ['add_post {title: "t" status: "lvie"}', /^script:2:22: .*Did you mean "live"\?/s],
      ['add_post {title: "t" views: 1.5}', /^script:2:22: .*bigint: "1.5"/],
      ['add_post {title: "t" meta: "{"}', /^script:2:22: .*type json/],
      ['add_post {title: "t\0"}', /^script:2:\d+: .*0x00/],
      ['find_user {name: "Bo"}', /^script:2:1: .*users has no row with name "Bo"/],
      ['add_user {name: "Bo"} find_user {}', /^script:2:23: .*users has 2 rows/],
      ['delete_user {user: a} update_user {user: a name: "x"}', /^script:2:23: .*not in users/],
      ['sql {query: "select 1/0"}', /^script:2:1: sql failed: division by zero/],
      ['sql {as: x query: "select where false"}', /no row for "as: x"/],
      ['@twin\nmacro twin = add_user {name: "Ana"}', /^script:2:1: .*macro on line 3/],
    ] as const;

    for (const [line, message] of failures) {
      const error = await db.failure(
        `add_user {as: a name: "Ana"}\n${line}\nadd_user {name: "Zoe"}`,
      );
      expect(error.message).toMatch(message);
      expect(error.message).toMatch(/\nNothing was written\.$/);
      expect(error.code).toBe('SEED_FAILED');
    }
    expect(await db.dump()).toEqual(before);
  });

  it('refuses to guess between tables or references, and never cuts a text short', async () => {
    await db.reset('rails', 'create table "Notes" (id int); create table notes_ (id int)');
    const { problems } = await db.failure(
      'add_note {} add_person {as: p} add_blog_post {person: p}',
    );
    expect(problems[0].message).toContain('Write add_Notes for Notes, or add_notes_ for notes_.');
    expect(problems[1].message).toContain('could be author_id or reviewer_id');

    const tooLong = await db.failure(`add_person {org: 1 name: "${'x'.repeat(21)}"}`);
    expect(tooLong.message).toMatch(/^script:1:20: .*too long/);
  });
}
