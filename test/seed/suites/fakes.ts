import { expect, it } from 'vitest';
import { describeDatabase } from '../../../src/seed/describe.js';
import type { TestDatabase } from '../database.js';

const NOUNS = 'firm member profile follow booking folder remark gadget tally season'.split(' ');

export function fakes(db: TestDatabase): void {
  const count = async (from: string) => (await db.column(`select count(*)::int from ${from}`))[0];

  it('keeps every rule of a strict schema, on a second run too', async () => {
    await db.reset('strict');
    const script = NOUNS.map((noun) => `repeat 25 { fake_${noun} {} }`).join('\n');
    await db.seed(script);
    expect((await db.seed(script)).warnings).toEqual([]);
    expect(await count('profiles')).toBe(50);
    expect(await count('follows')).toBe(50);
    expect(await count('members where bio is not null')).toBe(0);
    const people = await db.sql`select first_name, last_name, username, email from members`;
    for (const { first_name, last_name, username, email } of people) {
      const name = [first_name, last_name].map((part) => part.toLowerCase().replace(/\W/g, ''));
      expect(username).toMatch(new RegExp(`^${name.join('_')}\\d*$`));
      expect(email).toMatch(new RegExp(`^${name.join('\\.')}\\d*@example\\.(com|org|net)$`));
    }
  });

  it('uses up every combination of a composite key, and then says so', async () => {
    await db.reset('strict');
    const script = (follows: number) =>
      `fake_firm {} repeat 4 { fake_member {} } repeat ${follows} { fake_follow {} }`;
    expect((await db.failure(script(13))).message).toMatch(
      /pass 13 of.*add more rows to choose from/s,
    );
    await db.seed(script(12));
    expect(await count('follows')).toBe(12);
  });

  it("draws again where the script's own draws would repeat a key", async () => {
    await db.reset('strict');
    await db.seed(`fake_firm {} repeat 20 { fake_member {as: m} }
      repeat 20 { add_profile {member: any(m) settings: "[]"} }`);
    expect(await count('profiles')).toBe(20);
  });

  it("takes the script's row for a parent, else one that exists, else says what to add", async () => {
    await db.reset('strict');
    expect((await db.failure('fake_member {}')).message).toContain(
      'Add one above this line: fake_firm {}.',
    );
    await db.seed('fake_firm {}');
    const { cast } = await db.seed(
      `fake_member {as: a first_name: "Zoë" last_name: "Groß" bio: fake} fake_firm {}
      repeat 9 { fake_member {} } repeat 3 { fake_firm {} fake_member {} }`,
    );
    expect(cast.a).toMatchObject({
      firm_id: 1,
      username: 'zoe_gross',
      bio: expect.stringMatching(/\w \w/),
    });
    expect(
      await db.column('select count(*)::int from members group by firm_id order by firm_id'),
    ).toEqual([1, 9, 1, 1, 1]);
  });

  it("makes a row's amounts agree", async () => {
    const money = ['line_total', 'line_total_incl_tax', 'unit_price', 'tax_amount'].map(
      (name) => `${name} numeric(8, 2) not null`,
    );
    await db.reset(undefined, `create table lines (${money.join()}, qty int not null)`);
    await db.seed('repeat 20 { fake_line {} } fake_line {unit_price: 2.50}');
    expect(
      await count(
        'lines where line_total = unit_price * qty and line_total_incl_tax = line_total and tax_amount < 10',
      ),
    ).toBe(21);
  });

  it("speaks the project's locale", async () => {
    await db.reset('strict');
    const { cast } = await db.seed('fake_firm {} fake_member {as: m}', { locale: 'ja-JP' });
    expect(cast.m.last_name).toMatch(/^\P{ASCII}+$/u);
    expect(cast.m.email).toMatch(/^[\w.]+@example\./);
  });

  it('describes a strict schema with example lines that run', async () => {
    await db.reset('strict');
    await db.seed('fake_firm {}');
    const describe = (table?: string) =>
      describeDatabase(db.database, { table, commands: [], seeds: [] });
    const texts = await Promise.all([...NOUNS, 'setup'].map(describe));
    const { cast } = await db.seed(texts.map((text) => text.split('Example: ')[1]).join('\n'));
    expect(Object.keys(cast)).toEqual(expect.arrayContaining(NOUNS));
    expect(cast.member.encrypted_password).toMatch(/^\$2a\$10\$/);
    expect(texts[1]).toContain("(lower(email)) WHERE email <> ''");
    expect(texts[1]).toContain('encrypted_password text, required, as a hash');
    expect(await describe()).toMatch(/encrypted_password\* \(hashed\).*role\* \(owner\|guest\)/);
  });
}
