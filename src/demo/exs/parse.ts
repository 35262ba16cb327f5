import { lineAt, problemAt, type Problem, type Source } from '../../support/problems.js';
import { DEFAULT_VIEWPORT, type Demo } from '../demo.js';
import { escapeText } from '../interpolate.js';
import { LIMITS } from '../limits.js';
import type { Step } from '../steps.js';
import { BadCall, itemsOf, namesHelper, readCall, type Aliases, type Item } from './calls.js';
import type { Fault } from './strings.js';
import { isGroup, isSign, readTokens, refuse, type Token } from './tokens.js';

export interface ImportedDemo {
  demo: Demo;
  /** The file's other comments, each with the index of its step, or -1 above the list. */
  comments: { step: number; text: string }[];
  /** Code outside the list, which demo_director would have run. */
  warnings: Problem[];
}

const DIRECTIVE = /^(alias|import|require)$/;
const PRINTING = /^(IO\.(puts|write)|Enum\.join)$/;

function flatten(tokens: Token[]): Token[] {
  return tokens.flatMap((token) => [token, ...flatten(token.inside)]);
}

function aliasesOf(all: Token[]): Aliases {
  const aliases = new Set(['DemoDirector', 'Elixir.DemoDirector']);
  const words = all.filter((token) => token.kind === 'name' || token.kind === 'key');
  words.forEach(({ text: directive }, at) => {
    if (!DIRECTIVE.test(directive)) return;
    const [module = '', option, alias] = words.slice(at + 1, at + 4).map((word) => word.text);
    const name = directive === 'import' ? '' : option === 'as:' ? alias : undefined;
    if (name !== undefined && aliases.has(module)) aliases.add(name);
    else if (name) aliases.delete(name);
  });
  return aliases;
}

/** The first list with a call in it; failing that, the likeliest, so that its faults are named. */
function findList(all: Token[], calls: Set<Token>): Token | undefined {
  const lists = all.filter((token) => isGroup(token, '['));
  return (
    lists.find((list) => flatten(list.inside).some((token) => calls.has(token))) ??
    all.find((token, at) => isGroup(token, '[') && isSign(all[at - 1], '=')) ??
    lists.at(-1)
  );
}

function readList(items: Item[], aliases: Aliases, faults: Fault[]): Step[] {
  const over = items[LIMITS.steps]?.[0];
  if (over) faults.push({ ...over, message: `a demo can have ${LIMITS.steps} steps. Split it.` });
  return items.slice(0, LIMITS.steps).flatMap((item) => {
    try {
      return readCall(item, aliases);
    } catch (error) {
      if (!(error instanceof BadCall)) throw error;
      faults.push(error.fault);
      return [];
    }
  });
}

/** Takes the title and the first page out of the comments above the list. */
function readHeader(comments: Token[], faults: Fault[]): Pick<Demo, 'title' | 'startAt'> {
  const take = (pattern: RegExp): [Token, string] | [] => {
    const at = comments.findIndex((comment) => pattern.test(comment.text));
    const [comment] = at < 0 ? [] : comments.splice(at, 1);
    return comment ? [comment, comment.text.replace(pattern, '').trim()] : [];
  };
  const [, title] = take(/^#\s*Demo:/);
  const [comment, quoted = '"/"'] = take(/^#\s*@start_at\b/);
  const startAt = /^"([^"]*)"$/.exec(quoted)?.[1]?.trim() ?? '';
  if (comment && !startAt) {
    faults.push({ ...comment, message: 'expected a path in straight quotes: # @start_at "/path"' });
  }
  return { title: title || undefined, startAt: escapeText(startAt) };
}

/** One warning for each line that calls something other than what prints the steps. */
function ignoredCode(source: Source, outside: Token[]): Problem[] {
  const lines = new Map<number, Token>();
  outside.forEach((token, at) => {
    const isCall = token.text.includes('.')
      ? /\.[a-z_]/.test(token.text)
      : isGroup(outside[at + 1], '(');
    if (token.kind !== 'name' || !isCall) return;
    if (PRINTING.test(token.text) || DIRECTIVE.test(token.text)) return;
    const line = lineAt(source, token.start);
    if (!lines.has(line)) lines.set(line, token);
  });
  return [...lines.values()].map(({ start, end, text }) =>
    problemAt(source, start, end, `${text} is outside the list of steps, and was left out.`),
  );
}

/** Reads a demo_director script without running it. Throws a LocatedError with all that is wrong. */
export function parseExs(source: Source): ImportedDemo {
  const { tokens, comments } = readTokens(source);
  const all = flatten(tokens);
  const aliases = aliasesOf(all);
  const calls = new Set(
    all.filter(
      (token, at) =>
        namesHelper(token, aliases) && (token.text.includes('.') || isGroup(all[at + 1], '(')),
    ),
  );
  const list = findList(all, calls);
  if (!list) {
    const message = 'found no list of steps, such as: steps = [DemoDirector.click("save")]';
    refuse(source, [{ start: 0, end: 0, ...[...calls][0], message }]);
  }

  const outside = all.filter(({ start }) => start <= list.start || start >= list.end);
  const faults: Fault[] = outside
    .filter((token) => calls.has(token))
    .map((call) => ({ ...call, message: 'this step is outside the list. Move it there.' }));
  const items = itemsOf(list);
  const steps = readList(items, aliases, faults);
  const leading = comments.filter(({ start }) => start < list.start);
  const header = readHeader(leading, faults);
  if (faults.length > 0) refuse(source, faults);

  const lastLines = items.map((item) => lineAt(source, (item.at(-1) ?? item[0]).end - 1));
  let step = 0;
  const among = comments
    .filter(({ start }) => start > list.start)
    .map(({ start, text }) => {
      while ((lastLines[step] ?? Infinity) < lineAt(source, start)) step++;
      return { step, text };
    });
  return {
    demo: { ...header, viewport: DEFAULT_VIEWPORT, setup: [], steps },
    comments: [...leading.map(({ text }) => ({ step: -1, text })), ...among],
    warnings: ignoredCode(source, outside),
  };
}
