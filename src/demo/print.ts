import { DEMO_VERSION, type Demo } from './demo.js';
import { headerEntries, headerOf } from './header-values.js';
import { STEPS, type Step } from './steps.js';
import { inline } from './yaml/write.js';

/** A step's shortest spelling, as it follows "- " in a file: `click: save`. */
export function printStep({ kind, ...fields }: Step): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  const [only] = given;
  const isShort = given.length === 1 && only !== undefined && only[0] === STEPS[kind].short;
  const long = (): object => STEPS[kind].written?.(fields as never) ?? fields;
  return `${kind}: ${inline(isShort ? only[1] : long())}`;
}

/** The keys above the steps, as YAML. What equals its default is undefined. */
export function printHeader(demo: Demo): Record<string, string | undefined> {
  const header = headerOf(demo);
  const keys = headerEntries.map(([name, { print = inline }]) => [
    name,
    header[name] === undefined ? undefined : print(header[name]),
  ]);
  return { version: String(DEMO_VERSION), ...Object.fromEntries(keys) };
}

/** A whole demo file, one line to a step. `schema` is where editors find the JSON Schema. */
export function printDemo(demo: Demo, { schema }: { schema?: string } = {}): string {
  const section = (name: string, steps: Step[]): string[] =>
    steps.length === 0 ? [`${name}: []`] : [`${name}:`, ...steps.map((s) => `  - ${printStep(s)}`)];
  const lines = [
    ...(schema ? [`# yaml-language-server: $schema=${schema}`] : []),
    ...Object.entries(printHeader(demo)).flatMap(([key, value]) =>
      value ? `${key}: ${value}` : [],
    ),
    ...(demo.setup.length > 0 ? section('setup', demo.setup) : []),
    ...section('steps', demo.steps),
  ];
  return `${lines.join('\n')}\n`;
}
