import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { z } from 'zod';
import { formatCast, formatTimeline } from '../../../src/seed/report.js';
import { makeProject } from '../../support/cli.js';
import { NOW, type TestDatabase } from '../database.js';

const SHOP = `
  create table customers (id serial primary key, name text not null, email text not null unique,
    plan text not null default 'free', visits int, created_at timestamptz not null);
  create table contacts (id serial primary key, customer_id int not null references customers, name text, company text);
  create table products (id serial primary key, title text not null, price numeric(8, 2), note text default 'none', launched date);
  create table orders (id serial primary key, customer_id int not null references customers,
    product_id int references products, total numeric, created_at timestamptz not null);
  create table logs (id serial primary key, text text, at timestamptz)`;

export function loops(db: TestDatabase): void {
  beforeEach(() => db.reset(undefined, SHOP));
  const one = async (query: string) => (await db.column(query))[0];
  const withFile = (csv: string | Buffer) => {
    const project = makeProject();
    const script = path.join(project, 'seeds');
    mkdirSync(script);
    writeFileSync(path.join(script, 'products.csv'), csv);
    return { folders: { project, script } };
  };

  it('builds a quarter of history, and sums each loop up in a line', async () => {
    const result = await db.seed(
      `alter_clock {D: -90}
      repeat 200 as n over 90d workdays {
        fake_customer {as: c  name: fake.company.name  email: \`billing\${n}@example.com\`
                       plan: pick("free": 70, "team": 25, "enterprise": 5)}
        repeat between(1, 4) { add_contact {customer: c  name: fake.person.fullName  company: c.name} }
      }
      each row in csv("products.csv") { add_product {as: p  title: row.title  price: row.price} }
      repeat 500 { add_order {customer: any(c)  product: any(p)  total: between(20.00, 900.00)} }
      alter_clock {workdays: 5}`,
      { ...withFile('title,price\nKettle,24.50\nToaster,31\n'), timezone: 'America/New_York' },
    );
    expect(result.warnings).toEqual([]);
    expect(result.now.toISOString()).toBe('2026-03-09T09:00:00.000Z');
    expect(result.cast.c).toMatchObject({ id: 200, email: 'billing200@example.com' });
    const [customers] = await db.sql`select count(*) filter (where plan = 'free')::int as free,
        bool_and(extract(isodow from at) < 6 and extract(hour from at) between 9 and 17) as works,
        bool_and(gap >= 0) as ordered, stddev(gap) > avg(gap) as bunches
      from (select plan, created_at at time zone 'America/New_York' as at,
        extract(epoch from created_at - lag(created_at) over (order by id)) as gap from customers) c`;
    expect(customers).toMatchObject({ works: true, ordered: true, bunches: true });
    expect(Math.abs(customers.free - 140)).toBeLessThan(20);
    expect(
      await db.column(`select distinct count(*)::int from contacts k join customers c
        on c.id = customer_id and c.name = company group by c.id order by 1`),
    ).toEqual([1, 2, 3, 4]);
    expect(
      await one(`select bool_and(scale(total) = 2 and total between 20 and 900)
        and count(distinct customer_id) > 150 and count(distinct product_id) = 2 from orders`),
    ).toBe(true);
    expect(result.timeline).toHaveLength(3);
    expect(formatTimeline(result)).toMatch(
      /repeat +200 passes: 200 fake_customer, \d+ add_contact, until/,
    );
    expect(formatCast(result)).toMatch(
      /^c \(customers, the last of 200\) .*\nLine 8, 500 passes: 500 add_order\.\nRan 1,?\d{3} commands/s,
    );
  });

  it('lets no order predate its customer, also where the script gives the created time', async () => {
    await db.seed(`alter_clock {D: -60} repeat 30 over 60d { fake_customer {as: c} }
      repeat 30 { fake_customer {as: c created_at: between(now-60d, now)} }
      alter_clock {D: -60} repeat 150 over 60d { add_order {customer: any(c)} fake_order {} }`);
    const early =
      'orders o join customers c on c.id = customer_id where o.created_at < c.created_at';
    expect(await one(`select count(*)::int from ${early}`)).toBe(0);
  });

  it('still draws among rows that were all added after the clock went back', async () => {
    await db.seed(
      'repeat 4 { fake_customer {as: c} } alter_clock {D: -9} repeat 40 { add_order {customer: any(c)} }',
    );
    expect(await one('select count(distinct customer_id)::int from orders')).toBe(4);
  });

  it('makes the same names on another day, and after an edit elsewhere', async () => {
    const names = async (script: string, now = NOW) => {
      await db.reset(undefined, SHOP);
      await db.seed(script, { now });
      return db.column(
        `select name || email || visits from customers where plan = 'free' order by id`,
      );
    };
    const loop = (count: number) =>
      `repeat ${count} over 9d { fake_customer {visits: between(1, 99)} }`;
    const first = await names(`fake_product {} ${loop(8)}`);
    expect(new Set(first).size).toBe(8);
    expect(await names(`fake_product {} ${loop(8)}`, '2027-07-18T03:00:00Z')).toEqual(first);
    const edited = await names(
      `fake_customer {plan: "team"}\nrepeat 3 { fake_product {} } ${loop(12)}`,
    );
    expect(edited.slice(0, 8)).toEqual(first);
  });

  it('keeps the names that demos may quote from one release to the next', async () => {
    const { cast } = await db.seed(
      'fake_customer {as: c} add_log {as: l text: fake.location.city}',
    );
    expect([cast.c.name, cast.c.email, cast.l.text]).toMatchInlineSnapshot(`
      [
        "Chesley Crist",
        "chesley.crist@example.com",
        "East Penelopeville",
      ]
    `);
  });

  it("puts members' columns into text, times, counts, SQL and a project's commands", async () => {
    const seen: unknown[] = [];
    const args = z.object({ who: z.string(), visits: z.number(), n: z.number() });
    await db.seed(
      `repeat 2 as n { fake_customer {as: c name: \`O'Neil \${n}\` visits: n} }
      each x in c { repeat x.visits as n {
        add_log {text: \`customer:\${x.id}/\${n}\` at: x.created_at}
        sql {query: "insert into logs (text) values (:name)" name: x.name}
        greet {who: x.name visits: x.visits n: n} } }
      add_log {text: c.id} add_log {text: "\${c.id}"}`,
      {
        commands: [
          { name: 'greet', args, run: (given) => void seen.push(Object.values(given).join()) },
        ],
      },
    );
    expect((await db.column('select text from logs order by id')).join(' ')).toBe(
      "customer:1/1 O'Neil 1 customer:2/1 O'Neil 2 customer:2/2 O'Neil 2 2 ${c.id}",
    );
    expect(await one(`select at = '${NOW}' from logs where id = 1`)).toBe(true);
    expect(seen).toEqual(["O'Neil 1,1,1", "O'Neil 2,2,1", "O'Neil 2,2,2"]);
    const pasted = await db.failure('repeat 1 as n { sql {query: `select ${n}`} }');
    expect(pasted.message).toContain('pass values to it');
  });

  it('reserves none of its words', async () => {
    const echo = (name: string) => ({ name, run: (given: object) => ({ name, ...given }) });
    const { cast } = await db.seed(
      `repeat {as: each repeat: 1} each {as: any pick: each} fake {as: fake} fake_log {as: pick}
       macro repeat = add_log {as: between text: "a"} @repeat $each = repeat`,
      { commands: ['repeat', 'each', 'fake', 'fake_log'].map(echo) },
    );
    expect(cast).toMatchObject({
      any: { name: 'each', pick: { name: 'repeat', repeat: 1 } },
      pick: { name: 'fake_log' },
      between: { text: 'a' },
    });
  });

  it.each([
    ['2026-03-06', 1, '2026-03-09'],
    ['2026-03-07', 5, '2026-03-13'],
    ['2026-03-08', -1, '2026-03-06'],
    ['2026-03-04', -11, '2026-02-17'],
  ])('goes from %s by %d workdays to %s', async (from, by, to) => {
    const { now } = await db.seed(`alter_clock {workdays: ${by}}`, { now: `${from}T10:00:00Z` });
    expect(now.toISOString()).toBe(`${to}T10:00:00.000Z`);
  });

  it('names the line and the pass, refuses absurd loops, and warns once of the future', async () => {
    const { message } = await db.failure(
      'repeat 5 as n {\n add_product {title: "t"}\n sql {query: "select 1 / (3 - :n)"} }',
    );
    expect(message).toMatch(
      /^script:3:2: sql failed \(pass 3 of the loop on line 1\): division by zero/,
    );
    for (const script of [
      'repeat 1000000000000 { add_log {} }',
      'repeat 2000 { repeat 2000 {} }',
      'repeat 100000 { repeat between(0, 900) { alter_clock {s: 1} } }',
    ]) {
      expect((await db.failure(script)).code).toBe('LIMIT_EXCEEDED');
    }
    const { problems } = await db.failure(`repeat 0 { add_lgo {} }
      repeat 1.5 { add_log {as: l} } add_log {text: l.text}
      add_log {text: fake.person.fulName at: between(now, now-1d)}`);
    expect(problems.map((problem) => problem.message)).toEqual(
      ['"add_log"?', 'a whole number', '"fake.person.fullName"?', 'lower value first'].map((part) =>
        expect.stringContaining(part),
      ),
    );
    const { warnings } = await db.seed('repeat 9 over 30d { fake_customer {} fake_order {} }');
    expect(warnings).toMatchObject([{ message: expect.stringContaining('in the future') }]);
  });

  it.each([
    [
      'a title and empty rows',
      'Price list,,\n\nTITLE,Price,Note,Launched\r\n"Café, large","$1,204.50",,3/25/2026\r\n,,,\r\n',
    ],
    [
      'semicolons in Windows-1252',
      Buffer.from('title;price;note;launched\rCafé, large;1.204,50;;25.03.2026\r', 'latin1'),
    ],
    [
      'a fence and totals',
      '```csv\ntitle,price,note,launched\n"Café, large",1204.5,,2026-03-25\nTotal,1204.5,,\n```\n',
    ],
    [
      'tabs in UTF-16',
      Buffer.from(
        '\uFEFFTitle\tPrice \tnote\tlaunched\nCafé, large\t1204.5\t\t2026-03-25',
        'utf16le',
      ),
    ],
  ])('reads CSV with %s', async (_, csv) => {
    const { cast } = await db.seed(
      'each r in csv("products.csv") { add_product {as: p title: r.title price: r.price note: r.note launched: r.launched} }',
      withFile(csv),
    );
    expect(cast.p).toEqual({
      id: 1,
      title: 'Café, large',
      price: '1204.50',
      note: 'none',
      launched: '2026-03-25',
    });
  });

  it('reads whole numbers as spreadsheets write them', async () => {
    await db.seed(
      'each r in csv("products.csv") { fake_customer {visits: r.n} }',
      withFile('n,m\n"1,200",\n7.0,\n"2,000",\n１２,'),
    );
    expect(await db.column('select visits from customers order by id')).toEqual([
      1200, 7, 2000, 12,
    ]);
  });

  it('guesses at no CSV cell, and reads no file outside the project', async () => {
    const options = withFile('title,launched\nKettle,01/02/2026\n');
    const outside = withFile('title\nSecret').folders.script;
    symlinkSync(path.join(outside, 'products.csv'), path.join(options.folders.script, 'link.csv'));
    const problem = async (file: string, column = 'title') =>
      (
        await db.failure(
          `each r in csv("${file}") { add_product {title: "t" launched: r.${column}} }`,
          options,
        )
      ).message;
    expect(await problem('products.csv', 'launched')).toMatch(
      /more than one date.*for seeds\/products.csv:2/,
    );
    expect(await problem('products.csv', 'titel')).toContain('Did you mean "title"?');
    expect(await problem('link.csv')).toContain('leads out of the project');
    expect(await problem(`${outside}/products.csv`)).toContain('leads out of the project');
    expect(await problem('../.env')).toContain('is not a .csv');
  });
}
