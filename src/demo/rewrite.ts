import { diffArrays } from 'diff';
import { Pair, Scalar, YAMLSeq, isMap, isNode, isScalar, isSeq, parseDocument, visit } from 'yaml';
import type { Document, Node, YAMLMap } from 'yaml';
import type { Source } from '../support/problems.js';
import type { Demo } from './demo.js';
import { parseDemo } from './parse.js';
import { printHeader, printStep } from './print.js';
import type { Step } from './steps.js';

function nodeOf(yaml: string): Node {
  return parseDocument(yaml, { schema: 'failsafe' }).contents as Node;
}

/** Takes every comment in and around a step: those above it, and those that ended its lines. */
function commentsOf(node: Node): { above: string[]; beside: string[] } {
  const [above, beside]: [string[], string[]] = [[], []];
  visit(node, {
    Node(_key, part) {
      if (part.commentBefore) above.push(part.commentBefore);
      if (part.comment) beside.push(part.comment);
    },
  });
  return { above, beside };
}

/** A comment outlives its step: it goes to the step that takes its place, or to the next one. */
function mergeSteps(list: YAMLSeq, before: Step[], after: Step[]): void {
  const old = list.items.filter(isNode);
  const items: Node[] = [];
  const removed: Node[] = [];
  const inherit = (heir: Node, from: Node[], replaces: boolean): void => {
    const comments = from.map(commentsOf);
    const value = isMap(heir) ? heir.items[0]?.value : undefined;
    const keepsBeside = replaces && isNode(value) && comments[0]?.beside.length === 1;
    if (keepsBeside) value.comment = comments[0]?.beside.pop();
    const lines = [...comments.flatMap((c) => [...c.above, ...c.beside]), heir.commentBefore];
    heir.commentBefore = lines.filter(Boolean).join('\n') || undefined;
    heir.spaceBefore ||= from.some((node) => node.spaceBefore);
  };
  for (const change of diffArrays(before.map(printStep), after.map(printStep))) {
    if (change.removed) {
      removed.push(...old.splice(0, change.count));
      continue;
    }
    const nodes = change.added ? change.value.map(nodeOf) : old.splice(0, change.count);
    for (const node of nodes) {
      inherit(node, change.added ? removed.splice(0, 1) : removed.splice(0), change.added);
      items.push(node);
    }
  }
  const orphans = removed.map(commentsOf).flatMap((c) => [...c.above, ...c.beside]);
  list.comment = [...orphans, list.comment].filter(Boolean).join('\n') || undefined;
  if (list.items.length === 0) list.flow = false;
  list.items = items;
}

/** What replaces a value. Within a map, the keys that stay keep their comments and their layout. */
function updated(old: unknown, value: Node): Node {
  if (!isNode(old)) return value;
  if (!isMap(old) || !isMap(value)) return Object.assign(value, { comment: old.comment });
  const added = value.items.filter(({ key }) => !old.has(key));
  old.items = [...old.items.filter(({ key }) => value.has(key)), ...added];
  for (const pair of old.items) pair.value = updated(pair.value, value.get(pair.key, true) as Node);
  return old;
}

/** Sets a top-level key, in its usual place if it is new, and keeps the comments of an old one. */
function setKey(root: YAMLMap, key: string, value: Node): void {
  const indexOf = (name: string): number =>
    root.items.findIndex((pair) => isScalar(pair.key) && pair.key.value === name);
  const pair = root.items[indexOf(key)];
  if (pair) pair.value = updated(pair.value, value);
  else {
    const firstList = Math.min(...[indexOf('setup'), indexOf('steps')].filter((at) => at >= 0));
    root.items.splice(firstList, 0, new Pair(new Scalar(key), value));
  }
}

/** An alias may outlive the step that held its anchor, so edited files get copies instead. */
function expandAliases(document: Document): void {
  visit(document, {
    Alias(_key, alias) {
      const copy = alias.resolve(document)?.clone() as Node;
      const { comment, commentBefore, spaceBefore } = alias;
      return Object.assign(copy, { anchor: undefined, comment, commentBefore, spaceBefore });
    },
  });
}

/** The text of `original` changed to say `demo`, with its comments and its spelling of each untouched step. */
export function rewriteDemo(original: Source, demo: Demo): string {
  const { demo: before, yaml } = parseDemo(original);
  const { document } = yaml;
  const root = document.contents as YAMLMap;
  let changed = false;

  const oldHeader = printHeader(before);
  for (const [key, value] of Object.entries(printHeader(demo))) {
    if (value === oldHeader[key]) continue;
    changed = true;
    expandAliases(document);
    if (value === undefined) root.delete(key);
    else setKey(root, key, nodeOf(value));
  }
  for (const section of ['setup', 'steps'] as const) {
    const spell = (steps: Step[]): string => steps.map(printStep).join('\n');
    if (spell(before[section]) === spell(demo[section])) continue;
    changed = true;
    expandAliases(document);
    if (!isSeq(root.get(section, true))) setKey(root, section, new YAMLSeq());
    mergeSteps(root.get(section, true) as unknown as YAMLSeq, before[section], demo[section]);
  }
  return changed ? document.toString({ lineWidth: 0 }) : original.text;
}
