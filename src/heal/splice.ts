import { Scalar, isAlias, isMap, isNode, isScalar, type Node, type Pair, type YAMLMap } from 'yaml';
import type { Target, TargetQuery } from '../demo/target.js';
import { nodeAt, type YamlFile } from '../demo/yaml/read.js';
import { inline } from '../demo/yaml/write.js';
import type { Repair } from './healer.js';

/** Text to put in place of the characters from `start` up to `end`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

type Value = Target | number;

/** Without the line break that ends a block scalar or a block map. */
function spanOf({ source }: YamlFile, node: unknown): { start: number; end: number } {
  const [start = 0, end = 0] = (isNode(node) && node.range) || [];
  return { start, end: start + source.text.slice(start, end).trimEnd().length };
}

function quotedLike(node: Node, value: Value, inFlow: boolean): string {
  const written = inline(value, inFlow);
  if (typeof value !== 'string' || !isScalar(node)) return written;
  if (node.type === Scalar.QUOTE_SINGLE && !/\p{C}/u.test(value))
    return `'${value.replaceAll("'", "''")}'`;
  return node.type === Scalar.QUOTE_DOUBLE && !written.startsWith('"')
    ? JSON.stringify(value)
    : written;
}

function removal(yaml: YamlFile, map: YAMLMap, pair: Pair, kept: Pair[]): Splice {
  const { text } = yaml.source;
  const [{ start }, { end }] = [spanOf(yaml, pair.key), spanOf(yaml, pair.value)];
  if (map.flow) {
    const isAfterKept = spanOf(yaml, kept[0]?.key).start < start;
    const comma = isAfterKept
      ? /,\s*$/.exec(text.slice(0, start))
      : /^\s*,\s*/.exec(text.slice(end));
    const length = comma?.[0].length ?? 0;
    return isAfterKept
      ? { start: start - length, end, text: '' }
      : { start, end: end + length, text: '' };
  }
  const [rest = ''] = /^[ \t]*/.exec(text.slice(end)) ?? [];
  // A comment stays on the line that it had.
  if (text[end + rest.length] === '#') return { start, end: end + rest.length, text: '' };
  return { start: text.lastIndexOf('\n', start), end: end + rest.length, text: '' };
}

function addition(yaml: YamlFile, map: YAMLMap, last: Pair, pair: string): Splice {
  const { text } = yaml.source;
  const { end } = spanOf(yaml, last.value);
  if (map.flow) return { start: end, end, text: `, ${pair}` };
  const { start } = spanOf(yaml, last.key);
  const lineEnd = end + (/^.*/.exec(text.slice(end))?.[0].length ?? 0);
  const indent = ' '.repeat(start - text.lastIndexOf('\n', start) - 1);
  return { start: lineEnd, end: lineEnd, text: `\n${indent}${pair}` };
}

/** A new key takes the place of one that goes, so that the comments around it stay. */
function splicesInMap(
  yaml: YamlFile,
  map: YAMLMap,
  old: TargetQuery,
  now: TargetQuery,
  inFlow: boolean,
): Splice[] {
  const keyOf = (pair: Pair): keyof TargetQuery => String(pair.key) as keyof TargetQuery;
  const added = Object.entries(now).filter(
    ([key, value]) => value !== undefined && !(key in old),
  ) as [string, Value][];
  const written = ([key, value]: [string, Value]): string => `${key}: ${inline(value, inFlow)}`;
  const [kept, dropped, splices]: [Pair[], Pair[], Splice[]] = [[], [], []];
  for (const pair of map.items) {
    const value = now[keyOf(pair)];
    const heir = value === undefined ? added.shift() : undefined;
    if (value !== undefined)
      splices.push(...splicesIn(yaml, pair.value as Node, old[keyOf(pair)]!, value, inFlow));
    if (heir)
      splices.push({
        start: spanOf(yaml, pair.key).start,
        end: spanOf(yaml, pair.value).end,
        text: written(heir),
      });
    (value === undefined && !heir ? dropped : kept).push(pair);
  }
  return [
    ...splices,
    ...dropped.map((pair) => removal(yaml, map, pair, kept)),
    ...added.map((entry) => addition(yaml, map, map.items.at(-1)!, written(entry))),
  ];
}

function splicesIn(yaml: YamlFile, given: Node, old: Value, now: Value, inFlow: boolean): Splice[] {
  if (inline(old) === inline(now)) return [];
  // An alias is mended at its anchor. Whether that suits its other uses shows when the file is read back.
  const node = isAlias(given) ? (given.resolve(yaml.document) as Node) : given;
  const span = spanOf(yaml, node);
  const isFlow = inFlow || isAlias(given);
  if (!isMap(node) || typeof old !== 'object')
    return [{ ...span, text: quotedLike(node, now, isFlow) }];
  if (typeof now === 'object')
    return splicesInMap(yaml, node, old, now, isFlow || node.flow === true);
  const isOneLine = node.flow && !yaml.source.text.slice(span.start, span.end).includes('\n');
  if (isOneLine) return [{ ...span, text: inline(now, isFlow) }];
  const text = String(now);
  return splicesInMap(
    yaml,
    node,
    old,
    text.startsWith('#') ? { css: text } : { demo_id: text },
    isFlow || node.flow === true,
  );
}

/** The smallest changes to a file's text that give its steps their mended targets, in the text's order. */
export function splicesFor(yaml: YamlFile, repairs: Repair[]): Splice[] {
  const splices = repairs.flatMap(({ at, step, field, target, mended }) => {
    const path = [at.section, at.index, step.kind, field];
    // In the short form the step's value is the target, and there `nodeAt` stops.
    const nodes = path.map((_key, depth) => nodeAt(yaml, path.slice(0, depth + 1)));
    const node = nodes.at(-1)!;
    const inFlow = nodes.some(
      (it) => it !== node && (isAlias(it) || (it as YAMLMap).flow === true),
    );
    return splicesIn(yaml, node, target, mended, inFlow);
  });
  // Steps that share an anchor ask for the same change.
  return [...new Map(splices.map((it) => [JSON.stringify(it), it])).values()].sort(
    (a, b) => a.start - b.start,
  );
}

export function spliced(text: string, splices: Splice[]): string {
  return splices.reduceRight(
    (rest, { start, end, text: part }) => rest.slice(0, start) + part + rest.slice(end),
    text,
  );
}
