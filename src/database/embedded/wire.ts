/** The little of Postgres's wire protocol that sharing one session takes. */

export function frame(type: string, body: string | Buffer = ''): Buffer {
  const bytes = Buffer.from(body);
  const head = Buffer.alloc(5, type);
  head.writeInt32BE(bytes.length + 4, 1);
  return Buffer.concat([head, bytes]);
}

/** A message's type letter. The start-up message has none, and reads as "\0". */
export function typeOf(message: Buffer): string {
  return message.toString('latin1', 0, 1);
}

export function splitFrames(bytes: Buffer): Buffer[] {
  const frames: Buffer[] = [];
  for (let at = 0; at + 5 <= bytes.length;) {
    const end = at + 1 + bytes.readInt32BE(at + 1);
    frames.push(bytes.subarray(at, end));
    at = end;
  }
  return frames;
}

/** The SQL of a Query or Parse message. */
export function queryOf(message: Buffer): string | undefined {
  const type = typeOf(message);
  if (type !== 'Q' && type !== 'P') return undefined;
  const start = type === 'Q' ? 5 : message.indexOf(0, 5) + 1;
  return message.toString('utf8', start, message.indexOf(0, start));
}

function statementOffset(message: Buffer): number | undefined {
  const type = typeOf(message);
  if (type === 'P') return 5;
  if (type === 'B') return message.indexOf(0, 5) + 1;
  const isStatement = (type === 'D' || type === 'C') && message.toString('latin1', 5, 6) === 'S';
  return isStatement ? 6 : undefined;
}

/** Puts a prefix on the prepared statement that a message names, if it names one. */
export function renameStatement(
  message: Buffer,
  prefix: string,
): { message: Buffer; name?: string } {
  const at = statementOffset(message);
  if (at === undefined || message[at] === 0) return { message };
  const body = Buffer.concat([message.subarray(5, at), Buffer.from(prefix), message.subarray(at)]);
  const name = prefix + message.toString('utf8', at, message.indexOf(0, at));
  return { message: frame(typeOf(message), body), name };
}

/**
 * The messages that run a query inside someone else's transaction without disturbing it: they use
 * a statement and a portal of their own, and end without a Sync.
 */
export function asideMessages(query: string): Buffer[] {
  return [
    frame('P', `aside\0${query}\0\0\0`),
    frame('B', `aside\0aside\0${'\0'.repeat(6)}`),
    frame('D', 'Paside\0'),
    frame('E', 'aside\0\0\0\0\0'),
    frame('C', 'Paside\0'),
    frame('C', 'Saside\0'),
    frame('H'),
  ];
}

/** The replies to `asideMessages`, as a Query message on an idle session would have got them. */
export function asQueryReplies(replies: Buffer): Buffer {
  const results = splitFrames(replies).filter((reply) => 'TDC'.includes(typeOf(reply)));
  return Buffer.concat([...results, frame('Z', 'I')]);
}

/** Whether the session is in a failed pipeline or transaction once it has sent these replies. */
export function endsFailed(replies: Buffer[], wasFailed: boolean): boolean {
  const last = replies.findLast((reply) => 'EZ'.includes(typeOf(reply)));
  return last ? typeOf(last) === 'E' || last.toString('latin1', 5) === 'E' : wasFailed;
}

export function fatalError(text: string): Buffer {
  return frame('E', `SFATAL\0VFATAL\0C55P03\0M${text}\0\0`);
}

/** The first value of the first row among a query's replies. */
export function firstValue(replies: Buffer): string | undefined {
  const row = splitFrames(replies).find((reply) => typeOf(reply) === 'D');
  return row?.toString('utf8', 11);
}
