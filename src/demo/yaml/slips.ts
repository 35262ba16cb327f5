import type { Scalar, YAMLError } from 'yaml';
import { withoutFence } from '../../support/fence.js';
import { problemAt, type Problem, type Source } from '../../support/problems.js';

const HARD_SPACE = /[\u00a0\u2007\u202f]/g;
/** A hard space, written here as NUL, in a place where YAML needs a real one. */
const STRUCTURAL = /^[ -]*\0|(?:^[ -]*|[{,] *)\w+:\0|\{\0|\0\}|,\0\w+:|\0#|\0 *$/m;

/**
 * Text copied from a web page or a chat has non-breaking spaces for its spaces. One in the file's
 * structure gives that away; otherwise they are the author's, as before a French "?".
 */
function withoutPastedSpaces(text: string): string {
  return STRUCTURAL.test(text.replace(HARD_SPACE, '\0')) ? text.replace(HARD_SPACE, ' ') : text;
}

/** The text as it was before a chat or a web page got hold of it. Every offset stays. */
export function asWritten(text: string): string {
  return withoutPastedSpaces(withoutFence(text, /^\s*(- +)?[a-z_]+:(\s|$)/m));
}

/** The text with spaces for the tabs that indent it, and for those after a step's dash. */
export function withTabStops(text: string, width: number): string {
  return text.replace(/^[ \t]*(?:-\t[ \t]*)?/gm, (indent) =>
    [...indent].reduce(
      (done, next) => done + (next === '\t' ? ' '.repeat(width - (done.length % width)) : next),
      '',
    ),
  );
}

const CURLY =
  'curly quotes do not quote in YAML. Use straight ones ("), around the curly ones if those are part of the text.';

function hashAdvice(text: string): string {
  return `"#" starts a comment here, so the rest of the line is lost. Put the value in quotes: ${JSON.stringify(text)}. For a comment, put a space after "#".`;
}

function restOfLine(text: string, offset: number): string {
  const end = text.indexOf('\n', offset);
  return text.slice(offset, end < 0 ? undefined : end);
}

/** Valid YAML that almost surely does not say what its author meant. */
export function misreadingOf(source: Source, scalar: Scalar, value: unknown): Problem | undefined {
  if (scalar.type !== 'PLAIN' || !scalar.range) return undefined;
  const [start, end] = scalar.range;
  const typed = source.text.slice(start, end);
  if (/^[“„‘]([^“”‘’]*|[^“”]*[“”’])$/.test(typed)) return problemAt(source, start, end, CURLY);

  const rest = restOfLine(source.text, end);
  const cutShort =
    typed === ''
      ? /^\s*#[^\s#]/.test(rest)
      : typeof value === 'string' && !/^[\d.x]+$/.test(typed) && /^ #[^\s#]/.test(rest);
  if (!cutShort) return undefined;
  const hash = end + rest.indexOf('#');
  return problemAt(source, hash, end + rest.length, hashAdvice((typed + rest).trim()));
}

/** A YAML syntax error, in terms of the slip that most likely caused it. */
export function explainSyntaxError(source: Source, error: YAMLError): Problem {
  const { text } = source;
  const [at, to] = error.pos;
  const lineStart = at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1;
  const line = restOfLine(text, lineStart);
  const inLine = (pattern: RegExp, message: string): Problem | undefined => {
    const match = pattern.exec(line);
    if (!match) return undefined;
    const start = lineStart + match.index;
    return problemAt(source, start, start + match[0].length, message);
  };
  const here = (message: string): Problem => problemAt(source, at, to, message);

  // A comment that swallows a closing brace is only noticed on a later line.
  const swallowed = /^([^#\n]*\{[^#"'\n]*:\s+)(#[^\s,}]+)[^\n]*\}/m.exec(
    text.slice(0, lineStart + line.length),
  );
  if (swallowed?.[1] && swallowed[2]) {
    const start = swallowed.index + swallowed[1].length;
    return problemAt(source, start, start + swallowed[2].length, hashAdvice(swallowed[2]));
  }
  const slip =
    inLine(/^```/, 'a file holds one demo. Keep only what is inside one pair of ``` lines.') ??
    inLine(/(?<=:\s+)[“„‘]/, CURLY) ??
    inLine(
      /(?<=\{.*:\s+[^"']*)\$\{[^}]*\}/,
      'inside { }, a value with ${...} needs quotes around it.',
    );
  if (slip) return slip;

  switch (error.code) {
    case 'BLOCK_AS_IMPLICIT_KEY':
    case 'BLOCK_IN_FLOW': {
      const value = restOfLine(text, at).trim();
      if (!/:(\s|$)/.test(value)) return here('the next line is indented too far. Line it up.');
      const fix = error.code === 'BLOCK_IN_FLOW' ? '.' : `: ${JSON.stringify(value)}`;
      const message = `a colon followed by a space starts a key in YAML. Put the text in quotes${fix}`;
      return problemAt(source, at, at + value.length, message);
    }
    case 'DUPLICATE_KEY':
      return here('this key is given twice. Each step starts with its own "- ".');
    case 'MULTIPLE_DOCS':
      return here(
        'a file holds one demo. Remove this "---", or move what follows to its own file.',
      );
    case 'TAG_RESOLVE_FAILED':
    case 'BAD_SCALAR_START':
      return here(`text that starts with "${text[at]}" needs quotes around it.`);
    default:
      return here(
        `this is not valid YAML: ${error.message}. Check its quotes, braces and indenting.`,
      );
  }
}
