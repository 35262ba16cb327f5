/** One statement of a longer text, cut at its named parameters. */
export interface SqlStatement {
  /** The text around the parameters: one more than there are of them. */
  pieces: string[];
  /** As in `user` or `user.email`. */
  parameters: string[];
  /** In lower case, with strings, quoted names and comments blanked out. */
  outline: string;
}

const NAME = String.raw`\p{L}[\p{L}\p{M}\p{N}_]*`;
const TOKEN = new RegExp(
  [
    String.raw`[eE]'(?:[^'\\]+|\\.|'')*'?`,
    String.raw`'[^']*(?:''[^']*)*'?`,
    String.raw`"[^"]*"?`,
    String.raw`--[^\n]*`,
    String.raw`/\*`,
    String.raw`(?<dollar>\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$)`,
    '::',
    // Not after a word or a bracket: there a colon belongs to an array slice.
    String.raw`(?<![\w\])])[:$](?<parameter>${NAME}(?:\.${NAME})?)`,
    String.raw`[\p{L}\p{N}_][\p{L}\p{N}_$]*`,
    '.',
  ].join('|'),
  'suy',
);

/** Block comments nest in Postgres. */
function endOfComment(text: string, from: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 0, mark; (mark = marks.exec(text));) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return text.length;
}

interface Token {
  kind: 'string' | 'quoted name' | 'comment' | 'parameter' | 'code';
  text: string;
  at: number;
}

/** Every character is in one token. A string or comment that is left open runs to the end. */
export function* tokensOf(text: string): Generator<Token> {
  for (let at = 0, end; at < text.length; at = end) {
    TOKEN.lastIndex = at;
    const { 0: token = '', groups = {} } = TOKEN.exec(text) ?? {};
    end = token === '/*' ? endOfComment(text, at) : at + token.length;
    if (groups.dollar) {
      const close = text.indexOf(token, end);
      end = close < 0 ? text.length : close + token.length;
    }
    let kind: Token['kind'] = groups.parameter ? 'parameter' : 'code';
    if (token === '/*' || token.startsWith('--')) kind = 'comment';
    else if (groups.dollar || /^e?'/i.test(token)) kind = 'string';
    else if (token.startsWith('"')) kind = 'quoted name';
    yield { kind, text: text.slice(at, end), at };
  }
}

/** Splits SQL at its semicolons and finds `:name` and `$name`, outside strings and comments. */
export function splitSql(text: string): SqlStatement[] {
  const statements: SqlStatement[] = [];
  let statement: SqlStatement = { pieces: [], parameters: [], outline: '' };
  let pieceStart = 0;
  const finish = (end: number): void => {
    statement.pieces.push(text.slice(pieceStart, end));
    statement.outline = statement.outline.trim();
    if (statement.outline !== '') statements.push(statement);
    statement = { pieces: [], parameters: [], outline: '' };
    pieceStart = end + 1;
  };

  for (const { kind, text: token, at } of tokensOf(text)) {
    if (token === ';') {
      finish(at);
    } else if (kind === 'parameter') {
      statement.pieces.push(text.slice(pieceStart, at));
      statement.parameters.push(token.slice(1));
      pieceStart = at + token.length;
      statement.outline += '?';
    } else {
      statement.outline += kind === 'code' ? token.toLowerCase() : kind === 'comment' ? ' ' : "''";
    }
  }
  finish(text.length);
  return statements;
}
