import { isScalar } from 'yaml';
import { LocatedError } from '../support/errors.js';
import type { Problem, Source } from '../support/problems.js';
import { describeFlaw, validate, type Flaw } from '../support/validate.js';
import { DEMO_VERSION, type Demo, type StepAddress } from './demo.js';
import { demoWith, fileSchema } from './header-values.js';
import type { HeaderName } from './header.js';
import { LIMITS } from './limits.js';
import { readStep } from './parse-step.js';
import { usesRef } from './step-targets.js';
import type { Step } from './steps.js';
import { nodeAt, problemAtPath, readYaml, type YamlFile } from './yaml/read.js';
import { withTabStops } from './yaml/slips.js';

export interface ParsedDemo {
  demo: Demo;
  yaml: YamlFile;
  /** A problem at a step, or at one of the file's own keys. */
  problem(at: StepAddress | HeaderName, message: string): Problem;
}

function locate(yaml: YamlFile, base: PropertyKey[], flaw: Flaw): Problem {
  const path = [...base, ...flaw.path];
  let message = describeFlaw(flaw);
  // In `{text: Hello, world}`, YAML takes "world" for a key without a value.
  if (flaw.unknownKey && base.length > 0 && !isScalar(nodeAt(yaml, path))) {
    const end = nodeAt(yaml, path, 'key')?.range?.[1];
    if (yaml.source.text[end ?? 0] !== ':') {
      message = `inside { }, a comma ends the value, so "${String(path.at(-1))}" was read as a key. Put the whole text in quotes.`;
    }
  }
  return problemAtPath(yaml, path, message, flaw.unknownKey ? 'key' : 'value');
}

function readSteps(yaml: YamlFile, section: string, items: unknown, problems: Problem[]): Step[] {
  if (!Array.isArray(items)) return [];
  if (items.length > LIMITS.steps) {
    const message = `a demo can have ${LIMITS.steps} steps, and this has ${items.length}. Split it.`;
    throw new LocatedError('LIMIT_EXCEEDED', [
      problemAtPath(yaml, [section, LIMITS.steps], message),
    ]);
  }
  return items.flatMap((item, index) => {
    const result = readStep(item);
    if (result.flaws) {
      problems.push(...result.flaws.map((flaw) => locate(yaml, [section, index], flaw)));
      return [];
    }
    if (usesRef(result.step)) {
      const message =
        'a ref lasts only as long as its page. Use a demo id, or a target such as {role: button, name: Save}.';
      problems.push(problemAtPath(yaml, [section, index], message));
    }
    return [result.step];
  });
}

function parseAsIs(source: Source): ParsedDemo {
  const yaml = readYaml(source);
  const fail = (path: string[], message: string): never => {
    throw new LocatedError('DEMO_INVALID', [problemAtPath(yaml, path, message)]);
  };
  if (typeof yaml.data !== 'object' || yaml.data === null || Array.isArray(yaml.data)) {
    fail([], 'this is not a demo. A demo has "version: 1" and "steps:" with a list below it.');
  }
  const data = yaml.data as Record<string, unknown>;
  if (Number(data.version) > DEMO_VERSION) {
    fail(
      ['version'],
      `this demo has version ${String(data.version)}, and this Showrunner reads up to ${DEMO_VERSION}. Upgrade Showrunner from where you got this one.`,
    );
  }

  const header = validate(fileSchema, data);
  const problems = (header.flaws ?? []).map((flaw) => locate(yaml, [], flaw));
  const setup = readSteps(yaml, 'setup', data.setup, problems);
  const steps = readSteps(yaml, 'steps', data.steps, problems);
  if (header.flaws || problems.length > 0) {
    throw new LocatedError(
      'DEMO_INVALID',
      problems.sort((a, b) => a.line - b.line),
    );
  }

  return {
    demo: demoWith(header.value, { setup, steps }),
    yaml,
    problem: (at, message) =>
      problemAtPath(yaml, typeof at === 'string' ? [at] : [at.section, at.index], message),
  };
}

/**
 * Reads a demo file. Throws a LocatedError that lists everything wrong with it. YAML forbids
 * indenting with tabs, so such a file is read as it looks at each usual tab width in turn.
 */
export function parseDemo(source: Source): ParsedDemo {
  const widths = /^[ -]*\t/m.test(source.text) ? [2, 4, 8] : [];
  const failures: LocatedError[] = [];
  for (const text of [source.text, ...widths.map((width) => withTabStops(source.text, width))]) {
    try {
      return parseAsIs({ ...source, text });
    } catch (error) {
      if (!(error instanceof LocatedError) || error.code !== 'DEMO_INVALID') throw error;
      failures.push(error);
    }
  }
  // The reading that got furthest is the author's. A tab itself is never the fault.
  const reach = ({ problems }: LocatedError): number => problems[0]?.line ?? 0;
  throw failures.slice(widths.length > 0 ? 1 : 0).reduce((a, b) => (reach(b) > reach(a) ? b : a));
}
