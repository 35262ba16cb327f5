import { Ajv } from 'ajv';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { LocatedError } from '../support/errors.js';
import { demoJsonSchema } from './json-schema.js';
import { parseDemo } from './parse.js';
import { printDemo } from './print.js';
import { STEPS, STEP_KINDS } from './steps.js';

const parse = (text: string) => parseDemo({ file: 'd.yaml', text }).demo;
const withSteps = (...steps: string[]) =>
  `version: 1\nsteps:\n${steps.map((step) => `  - ${step}\n`).join('')}`;

function errorOf(text: string): LocatedError {
  try {
    parse(text);
  } catch (error) {
    if (error instanceof LocatedError) return error;
    throw error;
  }
  throw new Error('The demo was accepted.');
}

describe('values mean what was typed', () => {
  test.each(['007', '1.10', 'No', 'null', 'true', '1e3', '0x1F', '12:30', '2026-03-02', '42'])(
    'text: %s',
    (typed) => {
      expect(parse(withSteps(`fill: {target: a, text: ${typed}}`)).steps[0]).toMatchObject({
        text: typed,
      });
    },
  );

  test('null clears, and numbers and flags take any spelling', () => {
    const { steps } = parse(
      withSteps(
        'subtitle: No',
        'subtitle: null',
        'highlight: ~',
        'wait: 0500 #pause',
        'zoom: {target: a, scale: 1.50}',
        'type: {target: a, text: b, append: Yes}',
        'press: 1',
      ),
    );
    expect(steps).toEqual([
      { kind: 'subtitle', text: 'No' },
      { kind: 'subtitle', text: null },
      { kind: 'highlight', target: null },
      { kind: 'wait', ms: 500 },
      { kind: 'zoom', target: 'a', scale: 1.5 },
      { kind: 'type', target: 'a', text: 'b', append: true },
      { kind: 'press', keys: '1' },
    ]);
  });

  test('pasted non-breaking spaces are spaces, and typographic ones are kept', () => {
    const text = withSteps('subtitle: Two words', 'fill: { target: a, text: b }');
    expect(parse(text.replaceAll(' ', '\u00a0'))).toEqual(parse(text));
    expect(parse(withSteps('subtitle: Prêt\u00a0?')).steps[0]).toMatchObject({
      text: 'Prêt\u00a0?',
    });
  });

  test('aliases repeat a target', () => {
    const { steps } = parse(withSteps('hover: &save {role: button, name: Save}', 'click: *save'));
    expect(steps[1]).toEqual({ kind: 'click', target: { role: 'button', name: 'Save' } });
  });
});

describe('slips are named, with their place and their fix', () => {
  test.each([
    ['click: #save', '3:12', /comment.*"#save"/],
    ['highlight: #save', '3:16', /comment.*"#save"/],
    ['subtitle: We are #1 today', '3:22', /"We are #1 today"/],
    ['type: {target: #title, text: Hi}', '3:20', /comment.*"#title"/],
    ['subtitle: Step 1: write', '3:15', /colon.*"Step 1: write"/],
    ['subtitle: “Hello”', '3:15', /curly quotes/],
    ['subtitle: “Step 1: write”', '3:15', /curly quotes/],
    ['fill: {target: a, text: “b, c”}', '3:29', /curly quotes/],
    ['fill: {target: a, text: Hello, world}', '3:36', /comma.*quotes/],
    ['fill: {target: a, text: ${seed.a.b}}', '3:29', /needs quotes/],
    ['click: [name=save]', '3:12', /needs quotes/],
    ['subtitle: *Bold* move', '3:', /quotes/],
    ['subtitle: !Now', '3:15', /needs quotes/],
    ['clik: save', '3:5', /unknown step "clik". Did you mean "click"/],
    ['click: {lable: Save}', '3:13', /Did you mean "label"/],
    ['click: {target: {lable: Save}}', '3:22', /Did you mean "label"/],
    ['click: {target: a, timeuot: 5}', '3:24', /Did you mean "timeout"/],
    ['click: {name: Save}', '3:12', /goes with "role"/],
    ['click: {ref: e5}', '3:5', /ref lasts only/],
    ['click:', '3:', /expected a target/],
    ['click:save', '3:5', /a colon, a space/],
    ['type: {target: a}', '3:11', /type.text: this is required/],
    ['wait: 2s', '3:11', /milliseconds/],
    ['expect: {count: 2}', '3:13', /needs a "target"/],
    ['click: a\n    wait: 5', '4:5', /step of its own/],
  ])('%s', (step, place, cause) => {
    const { message } = errorOf(withSteps(step));
    expect(message).toContain(`d.yaml:${place}`);
    expect(message).toMatch(cause);
    expect(message).toContain('^');
  });

  test('every faulty line is reported at once', () => {
    const { problems } = errorOf(`titel: A\n${withSteps('clik: a', 'click: a', 'wait: x')}`);
    expect(problems.map((problem) => problem.line)).toEqual([1, 4, 6]);
    expect(problems[0]?.message).toContain('Did you mean "title"?');
  });

  test.each([
    ['version: 2\nnovel: 1\nsteps: []', /Upgrade/],
    ['', /not a demo/],
    ['title: A', /steps: this is required/],
    ['now: 2026-02-30T10:00:00Z\nsteps: []', /expected a time/],
    ['viewport: 10x10\nsteps: []', /from 200 to 4096/],
  ])('%j', (text, cause) => expect(errorOf(text).message).toMatch(cause));
});

describe('limits', () => {
  const bomb = Array.from({ length: 12 }, (_, i) => {
    return `k${i}: &k${i} [${Array(9).fill(i ? `*k${i - 1}` : 'x')}]`;
  }).join('\n');

  test.each([
    ['an alias bomb', bomb],
    ['an alias inside its anchor', 'steps: &a [*a]'],
    ['deep nesting', `steps: ${'['.repeat(20_000)}${']'.repeat(20_000)}`],
    ['too many steps', withSteps(...Array(5001).fill('wait: 1'))],
  ])('%s is refused', (_name, text) => expect(errorOf(text).code).toBe('LIMIT_EXCEEDED'));
});

describe('printing', () => {
  const everyStep = withSteps(
    ...STEP_KINDS.flatMap((kind) => STEPS[kind].examples.map((value) => `${kind}: ${value}`)),
  );

  test("every step's examples parse, print, and fit the JSON Schema", () => {
    const demo = parse(everyStep);
    expect(parse(printDemo(demo))).toEqual(demo);
    const fits = new Ajv({ strict: false }).compile(demoJsonSchema());
    expect(fits(parseYaml(printDemo(demo)))).toBe(true);
    expect(fits(parseYaml(withSteps('clik: a')))).toBe(false);
  });

  const awkward = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...' :#,{}[]"\'“”‘’-\n\t\u00a0\\&*!|>%@`~1.e', 'null', '${', 'a'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
  });

  test('any text survives a save', () => {
    fc.assert(
      fc.property(awkward, (text) => {
        const shown = text.trim() ? text : 'x';
        const demo = parse('steps: []');
        demo.title = text;
        demo.steps = [
          { kind: 'subtitle', text: shown },
          { kind: 'fill', target: { label: shown }, text },
          { kind: 'click', target: shown },
        ];
        expect(parse(printDemo(demo))).toEqual(demo);
      }),
      { seed: 1, numRuns: 1500 },
    );
  });

  test('any edit of a file gives a demo or a located error', () => {
    fc.assert(
      fc.property(fc.nat(everyStep.length), fc.nat(8), awkward, (at, cut, text) => {
        try {
          parse(everyStep.slice(0, at) + text + everyStep.slice(at + cut));
        } catch (error) {
          expect((error as Error).message).toMatch(/^d\.yaml:\d+:\d+: /);
        }
      }),
      { seed: 2, numRuns: 300 },
    );
  });
});
