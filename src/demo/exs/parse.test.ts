import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LocatedError } from '../../support/errors.js';
import { Secrets } from '../../support/secrets.js';
import { interpolate } from '../interpolate.js';
import { parseDemo } from '../parse.js';
import { parseExs } from './parse.js';
import { printImported } from './print.js';

const parse = (text: string) => parseExs({ file: 'tour.exs', text });
const script = (list: string) => `alias DemoDirector, as: DD\nsteps = [\n${list}\n]\n`;

/** The steps as a player gets them: through the written file, with placeholders filled in. */
function played(text: string) {
  const { demo } = parseDemo({ file: 'tour.yaml', text: printImported(parse(text)) });
  return interpolate(demo.steps, { cast: {}, env: {}, secrets: new Secrets() });
}

function errorOf(text: string): LocatedError {
  try {
    parse(text);
  } catch (error) {
    if (error instanceof LocatedError) return error;
    throw error;
  }
  throw new Error('It was accepted.');
}

const TOUR = String.raw`# Demo: Invite a colleague: the short way
# @start_at "/team?tab=all#top"
# Needs an admin.

alias DemoDirector, as: Tour

steps = [
  Tour.subtitle("Who else should see this?"), # said slowly
  Tour.highlight("#invite"),
  Tour.click("invite"),
  # Tour.click("old"),
  Tour.fill("input[name='role']", "007"),
  Tour.fill_typed(
    "email",
    "ana@example.com",
    per_char_ms: 12
  ),
  Tour.fill_typed("note", ~S(C:\temp) <> "\n"),
  Tour.wait(1_500),
  Tour.highlight(nil),
  DemoDirector.subtitle(nil),
  # The end.
]

IO.puts(Enum.join(steps, "\n"))
`;

test('turns every helper into its step, and keeps the comments', () => {
  const imported = parse(TOUR);
  expect(imported.warnings).toEqual([]);
  expect(printImported(imported, 'demo.schema.json')).toBe(
    String.raw`# yaml-language-server: $schema=demo.schema.json
# Needs an admin.
version: 1
title: "Invite a colleague: the short way"
start_at: /team?tab=all#top
steps:
  # said slowly
  - subtitle: Who else should see this?
  - highlight: "#invite"
  - click: invite
  # Tour.click("old"),
  - fill: { target: "input[name='role']", text: "007" }
  - type: { target: email, text: ana@example.com, per_char_ms: 12 }
  - type: { target: note, text: "C:\\temp\n" }
  - wait: 1500
  - highlight: null
  - subtitle: null
  # The end.
`,
  );
});

test.each([
  '[DemoDirector.click("a")] |> Enum.join("\\n") |> IO.puts()',
  'IO.puts Enum.join([Elixir.DemoDirector.click("a")], "\\n")',
  'import DemoDirector, only: [click: 1]\nclick = [click("a")]',
  'alias(DemoDirector,\n  as: D); alias D, as: E\n[E . click ("a")]',
  'require DemoDirector, as: D\nquote = ?"\ntags = ~w[a b]\n[D.click("a")]',
  'alias\u00a0DemoDirector,\u00a0as:\u00a0D\n[\n\u00a0\u00a0D.click("a")\u00a0]',
])('finds the list in %j', (text) => {
  expect(played(text)).toEqual([{ kind: 'click', target: 'a' }]);
});

test.each([
  [String.raw`"\a\b\d\e\f\n\r\s\t\v\0"`, '\x07\b\x7f\x1b\f\n\r \t\v\0'],
  [String.raw`"\" \\ \#{x} \q # ] )"`, '" \\ #{x} q # ] )'],
  [String.raw`"\u00e9 \u{1F600} \x41 \xC3\xA9"`, 'é 😀 A é'],
  ['"one \\\ntwo\nthree"', 'one two\nthree'],
  ['"""\n    He said "hi"\n\n      and \\\n    left\n    """', 'He said "hi"\n\n  and left\n'],
  ['~S"""\n  \\n #{x}\n  """', '\\n #{x}\n'],
  [String.raw`~s|a\|b "c"\t|`, 'a|b "c"\t'],
  ['"${env.DEMO_KEY} $${seed.a.b}"', '${env.DEMO_KEY} $${seed.a.b}'],
  ['"$" <> "{env.DEMO_KEY}"', '${env.DEMO_KEY}'],
  ['""', ''],
])('reads the string %s', (literal, text) => {
  expect(played(script(`DD.fill("f", ${literal})`))).toEqual([{ kind: 'fill', target: 'f', text }]);
});

test.each([
  ['DD.clik("a")', 1, 'Did you mean "click"?'],
  ['XX.click("a")', 1, 'alias DemoDirector, as: XX'],
  ['System.cmd("rm", ["x"])', 1, 'not a call of DemoDirector'],
  ['"window.scrollTo(0, 0);"', 1, 'only calls of'],
  ['if(true, do: DD.wait(1))', 1, 'not a call of DemoDirector'],
  ['[DD.wait(1)]', 1, 'only calls of'],
  ['DD.wait 100', 1, 'parentheses'],
  ['DD.wait(1) DD.wait(2)', 12, 'a comma is missing'],
  ['DD.wait(1),, DD.wait(2)', 12, 'only calls of'],
  ['DD.click(target)', 10, 'write the value out'],
  ['DD.click(nil)', 10, 'expected text'],
  ['DD.click("")', 1, 'empty'],
  ["DD.click('a')", 10, 'charlist'],
  ['DD.click(“a”)', 10, 'curly quotes'],
  ['DD.click("a)', 10, 'never closed'],
  ['DD.click("a),\nDD.click("#b"),\nDD.click("c")', 10, 'never closed'],
  ['DD.click("a"', 9, 'lacks its ")"'],
  ['DD.subtitle("Hi #{m["name"]}")', 17, 'needs Elixir to run'],
  ['DD.subtitle("\\xE9")', 14, 'not a character'],
  ['DD.subtitle("\\uD800")', 14, 'not a character'],
  ['DD.subtitle("\\u12")', 14, 'not a character'],
  ['DD.fill("a")', 1, 'expected fill(target, text)'],
  ['DD.fill_typed("a", "b", speed: 3)', 25, 'the only option is per_char_ms'],
  ['DD.wait(2 * 500)', 9, 'whole number'],
  ['DD.wait(-5)', 9, 'whole number'],
  ['DD.wait(9_999_999)', 1, 'the limit is'],
])('refuses %s at its place', (item, column, words) => {
  const { problems } = errorOf(script(item));
  expect(problems).toMatchObject([{ line: 3, column, message: expect.stringContaining(words) }]);
});

test('names every faulty line at once, and any step that would be lost', () => {
  const text = `# @start_at /posts\n${script('DD.hover("a"),\nDD.wait(1),\nx')}steps ++ [DD.wait(2)]`;
  expect(errorOf(text).problems.map(({ line }) => line)).toEqual([1, 4, 6, 8]);
});

test('warns of code outside the list', () => {
  const { warnings } = parse(`Shop.Repo.delete_all(Shop.Order)\n${script('DD.wait(1)')}`);
  expect(warnings).toMatchObject([{ line: 1, message: expect.stringContaining('was left out') }]);
});

test.each([
  ['', 'no list of steps'],
  ['['.repeat(100_000), 'may nest'],
  [script('DD.wait(1),\n'.repeat(5001)), 'can have 5000 steps'],
])('refuses a file that is no demo, or past a limit (%#)', (text, words) => {
  expect(errorOf(text).message).toContain(words);
});

describe('fuzzing', () => {
  const settings = { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 500) };
  const piece = fc.oneof(
    fc.constantFrom(...'"\'\\#{}[](),.?~$\n\t\0\u0085\u00a0\u2028\ufeff'),
    fc.constantFrom('"""\n', '\n"""', '#{', '${', '<>', '~S', '\\x', '\\u', 'nil', 'constructor'),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );

  test('any text arrives unchanged', () => {
    const texts = fc.array(piece).map((pieces) => pieces.join(''));
    const property = fc.property(texts, (text) => {
      const literal = `"${text.replace(/["\\#]/g, '\\$&')}"`;
      expect(played(script(`DD.fill("f", ${literal})`))).toMatchObject([{ text }]);
    });
    fc.assert(property, settings);
  });

  test('a damaged script is refused at a place, or gives a valid demo', () => {
    const edit = fc.tuple(fc.nat(TOUR.length), fc.nat(4), piece);
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const text = edits.reduce(
        (rest, [at, cut, put]) => rest.slice(0, at) + put + rest.slice(at + cut),
        TOUR,
      );
      let imported;
      try {
        imported = parse(text);
      } catch (error) {
        expect(error).toBeInstanceOf(LocatedError);
        return;
      }
      const { demo } = parseDemo({ file: 'tour.yaml', text: printImported(imported) });
      expect(demo).toEqual(imported.demo);
    });
    fc.assert(property, settings);
  });
});
