import { pbkdf2Sync } from 'node:crypto';
import { argon2Verify, bcryptVerify } from 'hash-wasm';
import { expect, it, vi } from 'vitest';
import { NOW, type TestDatabase } from '../database.js';

const HARBOUR = `
  delete_org {subdomain: "harbour" cascade: true}
  add_org {as: org name: "Harbour" subdomain: "harbour"}
  add_person {as: ines org: org name: "Inês" trial_ends_at: 🕒+14d}
  alter_clock {D: 1} [09:15]
  update_org {org: org owner: ines}
  add_blog_post {as: post author: ines title: "Launch"}
  find_category {as: news name: "News"}
  add_blog_posts_category {blog_post: post category: news}`;

export function frameworks(db: TestDatabase): void {
  it('Rails: fills references and times, and an update moves only the updated column', async () => {
    await db.reset('rails', `insert into categories (name) values ('News')`);
    const { cast, tables, now } = await db.seed(`${HARBOUR}
      add_comment {as: note commentable: post author: ines comment: "First"}
      update_comment {comment: note Comment: "Edited"}`);

    const later = '2026-03-03T09:15:00.000Z';
    expect(now.toISOString()).toBe(later);
    expect(cast.org).toMatchObject({ owner_id: 1, created_at: NOW, updated_at: later });
    expect(cast.ines).toMatchObject({ org_id: 1, trial_ends_at: '2026-03-16T10:00:00.000Z' });
    expect(cast.note).toEqual({
      id: 1,
      commentable_type: 'BlogPost',
      commentable_id: 1,
      author_id: 1,
      comment: 'Edited',
      created_on: '2026-03-03',
    });
    expect(tables).toMatchObject({ ines: 'people', news: 'categories' });
    expect(await db.column('select created_at::text from people')).toEqual(['2026-03-02 10:00:00']);
    expect(await db.column('select t::text from blog_posts_categories t')).toEqual(['(1,1)']);
  });

  it('Rails: a cascade removes the earlier run through a cycle, and nothing else', async () => {
    await db.reset('rails', `insert into categories (name) values ('News')`);
    await db.seed(`${HARBOUR}
      add_org {as: other name: "Other" subdomain: "other"}
      add_person {as: otto org: other name: "Otto"}
      add_blog_post {author: otto reviewer: ines title: "Theirs"}`);
    const { timeline } = await db.seed(HARBOUR);

    expect(timeline[0]).toMatchObject({ command: 'delete_org', line: 2, rows: 4 });
    expect(await db.column('select name from people order by id')).toEqual(['Otto', 'Inês']);
    expect(
      await db.column('select (title, reviewer_id)::text from blog_posts order by id'),
    ).toEqual(['(Theirs,)', '(Launch,)']);
    expect(await db.column('select name from categories')).toEqual(['News']);

    const blocked = await db.failure('delete_org {subdomain: "harbour"}');
    expect(blocked.message).toContain('Rows of people are in the way. Add cascade: true');
  });

  it('Django: takes model names, fills date_joined, and writes hashes that verify', async () => {
    await db.reset('django');
    vi.stubEnv('DEMO_SEED_PASSWORD', 'sésame');
    const { cast } = await db.seed(`
      $secret = "sésame"
      add_user {as: a username: "a" is_staff: true password: pbkdf2($secret)}
      add_auth_user {as: b username: "b" is_staff: false password: bcrypt(env.DEMO_SEED_PASSWORD)}
      add_auth_user {as: c username: "c" is_staff: false password: argon2($secret)}
      add_order {as: order customer: a total: 12345678901234567890.1234}
      alter_clock {h: 1}
      update_shop_order {order: order customer: b}`);

    expect(cast.a).toMatchObject({ date_joined: NOW, last_login: null });
    expect(cast.order).toMatchObject({
      customer_id: 2,
      total: '12345678901234567890.1234',
      created: NOW,
      modified: '2026-03-02T11:00:00.000Z',
    });
    const [scheme, rounds, salt, key] = cast.a.password.split('$');
    expect(scheme).toBe('pbkdf2_sha256');
    expect(pbkdf2Sync('sésame', salt, +rounds, 32, 'sha256').toString('base64')).toBe(key);
    expect(await bcryptVerify({ password: 'sésame', hash: cast.b.password })).toBe(true);
    expect(await argon2Verify({ password: 'sésame', hash: cast.c.password })).toBe(true);
  });

  it('Django: names the line that broke a deferred foreign key, and all missing columns', async () => {
    await db.reset('django');
    const user = 'add_user {as: a username: "a" is_staff: true password: "!"}';
    const order = (customer: string) => `add_order {customer: ${customer} total: 1}`;

    const dangling = await db.failure([user, order('99'), order('a')].join('\n'), { dryRun: true });
    expect(dangling.message).toMatch(/^script:2:12: add_order failed: .*\(customer_id\)=\(99\)/);
    const blocked = await db.failure(
      [user, order('a'), 'delete_user {user: a}', 'sql {query: "select 1"}'].join('\n'),
    );
    expect(blocked.message).toMatch(/^script:3:1: .*Rows of shop_order are in the way/s);
    const bare = await db.failure('add_user {username: "a"}');
    expect(bare.message).toContain('This row of auth_user also needs: password, is_staff.');
  });

  it('Prisma: makes ids, the same on every run, and fills implicit join tables', async () => {
    await db.reset('prisma');
    const script = `
      delete_user {email: "a@example.com" cascade: true}
      add_user {as: ana email: "a@example.com" role: ADMIN}
      add_BlogPost {as: post author: ana title: "Hello"}
      add_tag {as: tag name: "news"}
      add_blog_post_to_tag {as: link blog_post: post tag: tag}`;
    const { cast } = await db.seed(script);

    expect(cast.ana).toMatchObject({ role: 'ADMIN', createdAt: NOW, updatedAt: NOW });
    expect(cast.ana.id).toMatch(/^c[a-z0-9]{24}$/);
    expect(cast.post.authorId).toBe(cast.ana.id);
    expect(cast.link).toEqual({ A: cast.post.id, B: 1 });
    expect((await db.seed(script)).cast).toMatchObject({ ana: cast.ana, post: cast.post });

    const again = 'find_user {as: ana} add_blog_post {author: ana title: "Hello"}';
    await db.seed(again);
    await db.seed(again);
    expect(await db.column('select count(distinct id)::int from "BlogPost"')).toEqual([3]);
  });

  it('Ecto: handles uuid and composite keys, citext, and never rounds a time up', async () => {
    await db.reset('ecto');
    const { cast } = await db.seed(
      `add_account {as: acme email: "Ana@Example.com"}
      find_account {as: same email: "ana@example.com"}
      add_project {as: site account: acme number: 7}
      add_task {as: parent project: site title: "Plan"}
      add_task {as: child project: site parent: parent}
      update_project {project: site name: "Site"}
      update_account {account: acme email: "new@example.com"}`,
      { now: '2026-03-02T10:00:00.900Z' },
    );

    expect(cast.acme.id).toMatch(
      /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/,
    );
    expect(cast.acme.inserted_at).toBe(NOW);
    expect(cast.same).toEqual(cast.acme);
    expect(cast.site.name).toBe('Site');
    expect(cast.child).toMatchObject({
      account_id: cast.acme.id,
      project_id: 7,
      parent_id: cast.parent.id,
    });
  });

  it('Drizzle: reaches other schemas and partitions', async () => {
    await db.reset('drizzle');
    await db.seed(`
      add_user {as: ana name: "Ana"}  add_user {as: bo name: "Bo"}
      add_billing_user {user: ana}
      add_event {user: ana kind: "a"}  add_event {user: bo kind: "b"}
      delete_user {user: ana cascade: true}`);

    // Both events are the first row of their partition, and so have the same ctid.
    expect(await db.column('select kind from billing.events')).toEqual(['b']);
    expect(await db.column('select id from billing.users')).toEqual([]);
  });

  it('moves sequences past explicit ids, however they were written', async () => {
    await db.reset('drizzle');
    const { cast } = await db.seed(`
      add_user {id: 1 name: "a"}  add_user {as: next name: "b"}  add_user {id: 50 name: "c"}
      sql {query: "insert into posts (id, title) values (70, 'x')"}
      sql {query: "insert into billing.events_a (id, user_id, kind) values (9, 1, 'a')"}`);

    expect(cast.next.id).toBe(2);
    expect(await db.column(`insert into users (name) values ('d') returning id`)).toEqual([51]);
    expect(await db.column(`insert into posts (title) values ('y') returning id`)).toEqual([71]);
    expect(await db.column(`select nextval('billing.events_id_seq')::int`)).toEqual([10]);
  });
}
