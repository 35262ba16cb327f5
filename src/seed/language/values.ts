import { didYouMean } from '../../support/suggest.js';
import { NOT_A_NUMBER, secondsOf, type Token } from './lexer.js';
import { SEED_LIMITS } from './limits.js';
import { HASH_SCHEMES, type Choice, type HashScheme, type Span, type Value } from './syntax.js';
import { Tokens } from './tokens.js';

const A_VALUE = 'a value: "text", a number, true, false, null, a symbol, $name or now+1d';
const FUNCTIONS = ['any', 'pick', 'between', ...HASH_SCHEMES];

/** The value after a key or an `=`. The start of the next argument or statement is not one. */
export function readValue(tokens: Tokens): Value | undefined {
  const isKey = tokens.at('name') && tokens.ahead.kind === ':';
  if (isKey || tokens.atStatement()) return tokens.expected(A_VALUE, tokens.previous);
  return readOperand(tokens);
}

/** A value where nothing else may stand. */
export function readOperand(tokens: Tokens, depth = 0): Value | undefined {
  const { kind, start, end, text } = tokens.token;
  if (depth > SEED_LIMITS.depth) return tokens.fail(tokens.token, 'this value nests too deeply.');
  switch (kind) {
    case 'string':
    case 'number':
      tokens.take();
      return { kind, start, end, text };
    case 'constant':
    case 'variable':
      tokens.take();
      return { kind, start, end, name: text };
    case 'time':
      tokens.take();
      return { kind, start, end, seconds: secondsOf(text) };
    case 'name':
      if (tokens.ahead.kind === '(') return call(tokens, depth + 1);
      tokens.take();
      return text === 'true' || text === 'false'
        ? { kind: 'boolean', start, end, value: text === 'true' }
        : { kind: 'symbol', start, end, name: text };
    case 'path':
      return path(tokens);
    case 'template':
      return template(tokens, depth + 1);
    case 'duration':
      return tokens.fail(tokens.take(), NOT_A_NUMBER);
    case '{':
      return bareJson(tokens);
    default:
      return tokens.expected(A_VALUE);
  }
}

function bareJson(tokens: Tokens): undefined {
  tokens.fail(tokens.token, 'write JSON in a string: """{"key": "value"}""".');
  let depth = 0;
  do {
    const { kind } = tokens.take();
    if (kind === '{' || kind === '}') depth += kind === '{' ? 1 : -1;
  } while (depth > 0 && !tokens.atStatement());
}

function path(tokens: Tokens): Value | undefined {
  const token = tokens.take();
  const { start, end } = token;
  const [symbol = '', column = '', ...more] = token.text.match(/"[^"]*"|[^.]+/g) ?? [];
  const [method] = more;
  if (method === undefined) {
    return { kind: 'column', start, end, symbol, column: column.replaceAll('"', '') };
  }
  if (symbol !== 'fake' || more.length > 1) {
    return tokens.fail(token, 'write SYMBOL.COLUMN, or fake.MODULE.METHOD. Text goes in quotes.');
  }
  if (tokens.at('(')) {
    tokens.take();
    if (!tokens.at(')')) {
      return tokens.fail(
        token,
        `${token.text} takes no arguments. For a range, use between(1, 9).`,
      );
    }
    tokens.take();
  }
  return { kind: 'fake', start, end, module: column, method };
}

function template(tokens: Tokens, depth: number): Value | undefined {
  const { start, end, holes = [] } = tokens.take();
  const parts: Value[] = [];
  let from = start + 1;
  const addText = (to: number): void => {
    const text = tokens.diagnostics.source.text.slice(from, to);
    if (text !== '') parts.push({ kind: 'string', start: from, end: to, text });
  };
  for (const hole of holes) {
    addText(hole.start);
    const inner = new Tokens(tokens.diagnostics, hole.start + '${'.length);
    inner.failed = tokens.failed;
    const value = readOperand(inner, depth);
    if (!inner.at('}')) inner.expected('} after the value. A template holds no arithmetic');
    tokens.failed = inner.failed;
    if (!value || inner.failed) return undefined;
    parts.push(value);
    from = hole.end;
  }
  addText(end - 1);
  return { kind: 'template', start, end, parts };
}

function hash(tokens: Tokens, name: Token, scheme: HashScheme): Value | undefined {
  if (!tokens.at('string') && !tokens.at('constant') && !tokens.at('variable')) {
    return tokens.expected('a password in quotes, or env.DEMO_PASSWORD');
  }
  const password = readOperand(tokens);
  if (!password || !tokens.at(')')) return tokens.expected(') after the password');
  return { kind: 'hash', start: name.start, end: tokens.take().end, scheme, password };
}

/** What stands between a function's brackets, up to the closing one. */
function choices(tokens: Tokens, name: Token, depth: number): Choice<Value>[] | undefined {
  const list: Choice<Value>[] = [];
  while (!tokens.at(')')) {
    if (tokens.at('}') || tokens.atStatement()) {
      return tokens.fail(name, `${name.text}( is never closed. End it with ).`);
    }
    const value = readOperand(tokens, depth);
    if (!value) return undefined;
    let weight: number | undefined;
    if (name.text === 'pick' && tokens.at(':')) {
      tokens.take();
      weight = tokens.at('number') ? Number(tokens.token.text) : NaN;
      if (!(weight >= 0 && weight < Infinity)) return tokens.expected('a weight of 0 or more');
      tokens.take();
    }
    list.push({ value, weight });
    if (tokens.at(',')) tokens.take();
  }
  return list;
}

function pick(tokens: Tokens, name: Token, at: Span, list: Choice<Value>[]): Value | undefined {
  const weighted = list.filter(({ weight }) => weight !== undefined).length;
  if (weighted > 0 && weighted < list.length) {
    return tokens.fail(name, 'give every choice a weight, or none: pick("a": 7, "b": 3).');
  }
  if (list.every(({ weight }) => weight === 0)) {
    return tokens.fail(name, 'there is nothing to pick from. Write pick("a", "b").');
  }
  return { kind: 'pick', ...at, choices: list };
}

function call(tokens: Tokens, depth: number): Value | undefined {
  const name = tokens.take();
  tokens.take();
  const scheme = HASH_SCHEMES.find((known) => known === name.text);
  if (scheme) return hash(tokens, name, scheme);
  if (name.text === 'csv') {
    return tokens.fail(name, 'a file is read by a loop: each row in csv("FILE") {…}.');
  }
  if (!FUNCTIONS.includes(name.text)) {
    const hint =
      name.text === 'now' ? ' Write now.' : didYouMean(name.text, FUNCTIONS) || ' Use sql {…}.';
    return tokens.fail(name, `the only functions are ${FUNCTIONS.join(', ')}.${hint}`);
  }
  const list = choices(tokens, name, depth);
  if (!list) return undefined;
  const at = { start: name.start, end: tokens.take().end };
  if (name.text === 'pick') return pick(tokens, name, at, list);
  const [first, second, third] = list.map(({ value }) => value);
  if (name.text === 'any') {
    if (first?.kind === 'symbol' && !second) return { kind: 'any', ...at, symbol: first.name };
    return tokens.fail(name, 'any takes one symbol: any(customer). For values, use pick(a, b).');
  }
  if (first && second && !third) return { kind: 'between', ...at, low: first, high: second };
  return tokens.fail(name, 'between takes two values: between(1, 9).');
}
