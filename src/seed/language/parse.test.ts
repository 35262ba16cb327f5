import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LocatedError } from '../../support/errors.js';
import { decodeText } from '../../support/read-text.js';
import { parseSeed, readScript } from './parse.js';

/** The program without its places. */
const shapeOf = (value: unknown) =>
  JSON.parse(
    JSON.stringify(value, (key, item) => (key === 'start' || key === 'end' ? undefined : item)),
  );

/** Each call as `[name, {key: value}]`, after constants and macros. */
function callsOf(text: string) {
  parseSeed(text);
  return readScript(text).calls.map(({ name, args }) => [
    name,
    Object.fromEntries(
      args.map(({ key, value }) => [key, Object.values(shapeOf(value)).join(' ')]),
    ),
  ]);
}

function problemsOf(text: string): string[] {
  try {
    parseSeed(text);
    return [];
  } catch (error) {
    return (error as LocatedError).problems.map((p) => `${p.line}:${p.column} ${p.message}`);
  }
}

const EVERYTHING = `# A comment
@later $b = $a
[9:05] [23:59:58]  # after code
add_x {as: trueman, a: true b: falsey c: -007.50 d: $b
  e: "two
# lines\\n" f: """say "hi"""" g: 🕒+1d-2h h: now - 1w i: 🕒 "j k": "" a: false l: bcrypt($a)}
macro later = alter_clock {D: +1}
$a = "x"`;

describe('the language', () => {
  it('reads all of its syntax', () => {
    expect(callsOf(EVERYTHING)).toEqual([
      ['alter_clock', { D: 'number +1' }],
      ['set_clock', { h: 'number 9', m: 'number 5', s: 'number 0' }],
      ['set_clock', { h: 'number 23', m: 'number 59', s: 'number 58' }],
      [
        'add_x',
        {
          a: 'boolean false',
          b: 'symbol falsey',
          c: 'number -007.50',
          d: 'string x',
          e: 'string two\n# lines\\n',
          f: 'string say "hi"',
          g: 'time 79200',
          h: 'time -604800',
          i: 'time 0',
          'j k': 'string ',
          l: expect.stringMatching(/^hash bcrypt/),
        },
      ],
    ]);
  });

  it('lets the last definition hold everywhere, and warns', () => {
    const text = '$a = 1 x {a: $a} @m macro m = y {}\n$a = 2 macro m = z {}';
    expect(callsOf(text)).toEqual([
      ['x', { a: 'number 2' }],
      ['z', {}],
    ]);
    expect(parseSeed(text).warnings.map(({ line }) => line)).toEqual([2, 2]);
  });

  it('takes keywords for ordinary names where they cannot be keywords', () => {
    expect(callsOf('macro {macro: macro now: now true: env env: nowhere}')).toEqual([
      [
        'macro',
        { macro: 'symbol macro', now: 'symbol now', true: 'symbol env', env: 'symbol nowhere' },
      ],
    ]);
  });

  it.each([
    ['a byte-order mark and CRLF', `\uFEFF${EVERYTHING.replaceAll('\n', '\r\n')}`],
    [
      'non-breaking spaces',
      EVERYTHING.replaceAll(': ', ':\u00A0').replaceAll(' = ', '\u202F=\u200B'),
    ],
    ['a variation selector', EVERYTHING.replaceAll('🕒', '🕒\uFE0F')],
    ['UTF-16', decodeText(Buffer.from(EVERYTHING, 'utf16le').swap16(), 'x')],
  ])('means the same with %s', (_, text) => {
    expect(callsOf(text)).toEqual(callsOf(EVERYTHING));
  });

  it.each([
    ['x {a: “Inês” b: 1}', '1:7 these are curly quotes'],
    ['x {a: "Inês” b: 1}', '1:7 this string has no closing ". A curly quote'],
    ["x {a: 'b c'}", '1:7 a string takes double quotes'],
    ['x {a: "open}\ny {b: "shut"}', '1:7 this string seems to have no closing'],
    ['x {a: "say \\"hi\\""}', '1:14 the string ends before this'],
    ['x {a: 1\ny {b: 2}', '1:3 this { is never closed'],
    ['x {a: b: 2}', '1:5 expected a value'],
    ['x {a = 1}', '1:4 expected a colon after a'],
    ['x {a: 2026-03-02}', '1:7 this is not a number'],
    ['x {a: 🕒+1day}', '1:7 each offset takes'],
    ['x {a: 🕓+1d}', '1:7 the clock is 🕒'],
    ['x {a: ["b", "c"]}', '1:7 write a list as JSON'],
    ['x {a: {"b": {"c": 1}} d: 1}', '1:7 write JSON in a string'],
    [
      'x {a: now()}',
      '1:7 the only functions are any, pick, between, bcrypt, argon2, pbkdf2. Write now.',
    ],
    ['x {as: "b"}', '1:8 as: takes a symbol'],
    ['x {a: any(b).id}', '1:13 a column follows its symbol directly'],
    ['x {a: b.c.d}', '1:7 write SYMBOL.COLUMN, or fake.MODULE.METHOD'],
    ['x {a: pick(1: 2, 3)}', '1:7 give every choice a weight, or none'],
    ['x {a: between(1)}', '1:7 between takes two values'],
    ['x {a: `${n + 1}`}', '1:12 '],
    ['x {a: csv("a.csv")}', '1:7 a file is read by a loop'],
    ['repeat 3 over 90 { x {} }', '1:15 over takes a length of time'],
    ['repeat 3 { x {}', '1:10 this { is never closed'],
    ['repeat 3 { $a = 1 }', '1:12 a definition holds for the whole script'],
    ['each c of d { x {} }', '1:8 expected each c in customer'],
    ['add_user name: "a"', '1:1 expected { after add_user'],
    ['[24:00]', '1:1 a time of day runs from'],
    ['[9:00 pm]', '1:1 write a time of day as'],
    ['// note {\nx {}', '1:1 a comment starts with #'],
    ['x {}\u0007', '1:5 the invisible character U+0007'],
    ['$a = $b $b = $a x {a: $a}', '1:14 $a is defined in terms of itself'],
    ['$name = 1 x {a: $nmae}', '1:17 there is no constant $nmae. Did you mean "name"?'],
    ['macro day = x {} @dya', '1:18 there is no macro "dya". Did you mean "day"?'],
    ['macro m = [09:00]', '1:11 expected the command'],
  ])('explains %j, and only once', (text, problem) => {
    expect(problemsOf(text)).toEqual([expect.stringContaining(problem)]);
  });

  it('reports the errors of every statement', () => {
    expect(problemsOf('x {a}\nok {}\n[99:00]\n$c\ny {b: $none}').map((p) => p[0])).toEqual([
      '1',
      '3',
      '4',
      '5',
    ]);
  });

  it('copes with size: long chains, deep nesting, endless errors, too many statements', () => {
    const chain = Array.from({ length: 20_000 }, (_, n) => `$c${n} = $c${n + 1}`).join('\n');
    expect(callsOf(`${chain} $c20000 = 1 x {a: $c0}`)).toEqual([['x', { a: 'number 1' }]]);
    expect(problemsOf(`x {a: ${'bcrypt('.repeat(20_000)}`)).toHaveLength(1);
    expect(problemsOf(`x {a: ${'{'.repeat(20_000)}`)).toHaveLength(1);
    expect(problemsOf(`@${'a'.repeat(200_000)}`)).toEqual(['1:1 a name may have 255 characters.']);
    expect(problemsOf('?\n'.repeat(20_000))).toHaveLength(200);
    expect(() => parseSeed('@m'.repeat(1_000_001))).toThrow('may have 1,000,000 statements');
    const wide = Array.from({ length: 1000 }, (_, n) => `k${n}: 1`).join(' ');
    expect(() => parseSeed(`macro m = x {${wide}} ${'@m'.repeat(10_001)}`)).toThrow(
      '10,000,000 arguments',
    );
  });
});

describe('for any input', () => {
  const name = fc.stringMatching(/^[a-zA-Zéж][a-z0-9_]{0,6}$/).filter((n) => n !== 'as');
  const text = fc.string({ unit: 'grapheme' }).filter((s) => !/"""|\r/.test(s));
  const withQuotes = fc
    .tuple(text, text)
    .map((parts) => parts.join('"'))
    .filter((s) => !s.includes('"""'));
  /** Pairs of a value and one way to print it. */
  const value = fc.oneof(
    fc.boolean().map((v) => [{ kind: 'boolean', value: v }, `${v}`]),
    fc
      .oneof(text, withQuotes)
      .map((v) => [{ kind: 'string', text: v }, v.includes('"') ? `"""${v}"""` : `"${v}"`]),
    fc.stringMatching(/^[+-]?\d{1,30}(\.\d{1,30})?$/).map((v) => [{ kind: 'number', text: v }, v]),
    name.map((v) => [{ kind: 'symbol', name: `true${v}` }, `true${v}`]),
    fc
      .tuple(fc.nat(99), fc.nat(99), fc.constantFrom('🕒', 'now'))
      .map(([d, m, clock]) => [
        { kind: 'time', seconds: d * 86_400 - m * 60 },
        `${clock}+${d}d-${m}m`,
      ]),
  );
  const gap = fc.constantFrom(' ', '\n', '\t', '\u00A0', ' # "{ note\n');
  const command = fc
    .tuple(name, fc.array(fc.tuple(name, value, fc.constantFrom('', ','))), gap)
    .map(([n, args, space]) => [
      {
        kind: 'command',
        name: n,
        args: args.map(([key, [v]]) => ({ key, quoted: false, value: v })),
      },
      [
        n,
        '{',
        ...args.flatMap(([key, [, printed], comma]) => [key, ':', printed + comma]),
        '}',
      ].join(space),
    ]);
  const statement = fc.oneof(
    command,
    fc
      .tuple(name, command)
      .map(([n, [c, printed]]) => [
        { kind: 'macro', name: n, command: c },
        `macro ${n} = ${printed}`,
      ]),
    fc
      .tuple(name, value)
      .map(([n, [v, printed]]) => [{ kind: 'constant', name: n, value: v }, `$${n}=${printed}`]),
    fc
      .tuple(fc.nat(23), fc.nat(59), fc.nat(59))
      .map(([hour, minute, second]) => [
        { kind: 'time-of-day', hour, minute, second },
        `[${hour}:${minute}:${second}]`,
      ]),
  );

  it('parses what was printed back to the same program', () => {
    fc.assert(
      fc.property(fc.array(statement, { maxLength: 5 }), gap, (statements, space) => {
        const printed = statements.map(([, each]) => each).join(space);
        expect(shapeOf(parseSeed(printed).statements)).toEqual(statements.map(([each]) => each));
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('gives a program or a located error', () => {
    const pieces = [
      ...'{}[]():=,$@#"\n +-.1a\\“🕒\uD83D\0',
      '"""',
      'macro ',
      'now',
      'as:',
      'bcrypt(',
      'env.',
      'x {',
      '09:00',
    ];
    const soup = fc
      .array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' })
      .map((all) => all.join(''));
    const bytes = fc.uint8Array().map((all) => Buffer.from(all).toString());
    const damaged = fc
      .tuple(fc.nat(EVERYTHING.length), fc.nat(9), fc.constantFrom('', ...pieces))
      .map(([at, cut, piece]) => EVERYTHING.slice(0, at) + piece + EVERYTHING.slice(at + cut));
    fc.assert(
      fc.property(fc.oneof(soup, bytes, damaged), (input) => {
        try {
          parseSeed(input);
        } catch (error) {
          expect(error).toBeInstanceOf(LocatedError);
          const lines = input.split(/\r\n?|\n/);
          for (const { line, column } of (error as LocatedError).problems) {
            expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
          }
        }
      }),
      { seed: 2, numRuns: 3000 },
    );
  });
});
