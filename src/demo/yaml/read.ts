import { isAlias, isMap, isNode, isScalar, isSeq, parseDocument } from 'yaml';
import type { Document, Node, Scalar } from 'yaml';
import { LocatedError } from '../../support/errors.js';
import { problemAt, type Problem, type Source } from '../../support/problems.js';
import { LIMITS } from '../limits.js';
import { asWritten, explainSyntaxError, misreadingOf } from './slips.js';

export interface YamlFile {
  source: Source;
  /** Every scalar in it is still text, so it can be written back as it was typed. */
  document: Document;
  data: unknown;
}

/** Where `null` means "none" rather than those four letters. */
const NULLABLE = new Set([
  'subtitle',
  'highlight',
  'zoom',
  'target',
  'equals',
  'seed',
  'now',
  'setup',
]);

/** A number or a boolean only where that loses nothing: `007` and `1.10` stay as typed. */
function valueOf(scalar: Scalar, key: string | undefined): unknown {
  const typed = String(scalar.value ?? '');
  if (scalar.type !== 'PLAIN') return typed;
  if (typed === '' || (NULLABLE.has(key ?? '') && /^(null|Null|NULL|~)$/.test(typed))) return null;
  if (typed === 'true' || typed === 'false') return typed === 'true';
  return Number.isFinite(Number(typed)) && String(Number(typed)) === typed ? Number(typed) : typed;
}

/** A request's body is read as any YAML reader would, but for numbers that a double would round. */
function jsonValueOf(scalar: Scalar): unknown {
  const typed = String(scalar.value ?? '');
  const isNumber = /^-?(0|[1-9]\d{0,14})(\.\d+)?(e[-+]?\d{1,2})?$/i.test(typed);
  return scalar.type === 'PLAIN' && isNumber ? Number(typed) : valueOf(scalar, 'equals');
}

function refuse(source: Source, offset: number, message: string): never {
  throw new LocatedError('LIMIT_EXCEEDED', [problemAt(source, offset, offset + 1, message)]);
}

const TOO_DEEP = `this nests more than ${LIMITS.nesting} levels deep, which is the limit.`;

function toData(source: Source, document: Document, problems: Problem[]): unknown {
  const anchors = new Map<string, Node>();
  let count = 0;

  /** `alias` is the outermost alias being written out, if any. */
  function convert(node: unknown, depth: number, key?: string, alias?: Node): unknown {
    const inJson = key === 'json';
    if (!isNode(node)) return null;
    const offset = (alias ?? node).range?.[0] ?? 0;
    if (depth > LIMITS.nesting) refuse(source, offset, TOO_DEEP);
    if (++count > LIMITS.values) {
      const cause = alias ? 'with its aliases written out, this file' : 'this file';
      refuse(source, offset, `${cause} has more than ${LIMITS.values} values, which is the limit.`);
    }
    if (isAlias(node)) {
      const anchored = anchors.get(node.source);
      if (anchored) return convert(anchored, depth, key, alias ?? node);
      const message = `"*" starts a YAML alias, and there is no &${node.source}. If it is text, put it in quotes.`;
      problems.push(problemAt(source, offset, offset + node.source.length + 1, message));
      return null;
    }
    if (node.anchor && !alias) anchors.set(node.anchor, node);
    if (isSeq(node))
      return node.items.map((item) => convert(item, depth + 1, inJson ? key : undefined, alias));
    if (isMap(node)) {
      return Object.fromEntries(
        node.items.map((pair) => {
          const name = String(isScalar(pair.key) ? pair.key.value : pair.key);
          return [name, convert(pair.value, depth + 1, inJson ? key : name, alias)];
        }),
      );
    }
    const value = inJson ? jsonValueOf(node) : valueOf(node, key);
    const misreading = alias ? undefined : misreadingOf(source, node, value);
    if (misreading) problems.push(misreading);
    return value;
  }
  return convert(document.contents, 0);
}

/** Reads YAML the way its author meant it, or says which of YAML's traps is in the way. */
export function readYaml(original: Source): YamlFile {
  const source = { file: original.file, text: asWritten(original.text) };
  const document = parseDocument(source.text, { schema: 'failsafe', prettyErrors: false });
  const errors = [
    ...document.errors,
    ...document.warnings.filter((warning) => warning.code === 'TAG_RESOLVE_FAILED'),
  ];
  const exhausted = errors.find((error) => error.code === 'RESOURCE_EXHAUSTION');
  if (exhausted) refuse(source, exhausted.pos[0], TOO_DEEP);
  // After the first syntax error the parser is lost, and what else it says misleads.
  const [first] = errors.sort((a, b) => a.pos[0] - b.pos[0]);
  if (first) throw new LocatedError('DEMO_INVALID', [explainSyntaxError(source, first)]);

  const problems: Problem[] = [];
  const data = toData(source, document, problems);
  if (problems.length > 0) throw new LocatedError('DEMO_INVALID', problems);
  return { source, document, data };
}

/** The node at a path, or the nearest one above it; with `key`, the last part's key instead. */
export function nodeAt(
  { document }: YamlFile,
  path: readonly PropertyKey[],
  part: 'key' | 'value' = 'value',
): Node | undefined {
  let node: unknown = document.contents;
  for (const [index, key] of path.entries()) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && item.key.value === key)
      : undefined;
    const wantsKey = part === 'key' && index === path.length - 1;
    const next = isSeq(node) ? node.items[key as number] : wantsKey ? pair?.key : pair?.value;
    if (!isNode(next)) break;
    node = next;
  }
  return isNode(node) ? node : undefined;
}

export function problemAtPath(
  file: YamlFile,
  path: readonly PropertyKey[],
  message: string,
  part?: 'key' | 'value',
): Problem {
  const [start, end] = nodeAt(file, path, part)?.range ?? [0, 1];
  return problemAt(file.source, start, end, message);
}
