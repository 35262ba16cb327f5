import type { Socket } from 'node:net';
import type { PGlite } from '@electric-sql/pglite';
import {
  asideMessages,
  asQueryReplies,
  endsFailed,
  fatalError,
  firstValue,
  frame,
  queryOf,
  renameStatement,
  splitFrames,
  typeOf,
} from './wire.js';

interface Client {
  socket: Socket;
  prefix: string;
  pending: Buffer[];
  statements: Set<string>;
  /** Whether it ever ran SET, and the SQL that brings its settings back. */
  hasSettings: boolean;
  settings?: string;
  listens: boolean;
}

/** What pglite-socket's handler asks of its queue. */
interface Queue {
  enqueue(handler: number, message: Uint8Array): void;
  clearQueueForHandler(): void;
  clearTransactionIfNeeded(): void;
}

const SETS = /(^|;)\s*set\s+(?!local|transaction|constraints)|set_config\s*\([^;]*false/i;
const LISTENS = /(^|;)\s*listen\s/i;
/** postgres.js asks this on a second connection, while its first waits inside a transaction. */
const LOOKS_UP_TYPES = /^select oid::int, typelem::int [^;]* from pg_catalog\.pg_type [^;]*$/;
const COPIES_IN = /^\s*copy\s[^;]*\sfrom\s+stdin\b/i;
const READ_SETTINGS = `select 'select ' || string_agg(format('set_config(%L, %L, false)', name, setting), ',')
  from (select name, setting from pg_settings where source = 'session' and name not like 'transaction%'
        union all select 'role', current_setting('role')) settings`;
const REFUSE_COPY = `do $$ begin raise 'the embedded database cannot COPY FROM STDIN'; end $$`;

const IDLE_TURN_MS = 30_000;
const STALLED =
  'the embedded database runs one transaction at a time, and another connection has left one open';

/**
 * PGlite is one Postgres session. This lends it to any number of clients, a transaction at a time,
 * and keeps their prepared statements, settings and notifications apart.
 */
export class SharedSession {
  private readonly clients = new Set<Client>();
  private readonly waiting = new Set<Client>();
  /** In a transaction, or midway through a query. */
  private holder?: Client;
  private holderFailed = false;
  /** Whose settings are in force. */
  private last?: Client;
  /** Statements of clients that have gone, to close between turns. */
  private readonly orphans: string[] = [];
  private greeting?: Buffer;
  private stalled?: NodeJS.Timeout;
  private admitted = 0;

  constructor(private readonly db: PGlite) {}

  admit(socket: Socket): Queue {
    const client: Client = {
      socket,
      prefix: `c${++this.admitted}_`,
      pending: [],
      statements: new Set(),
      hasSettings: false,
      listens: false,
    };
    this.clients.add(client);
    return {
      enqueue: (_handler, message) => this.receive(client, Buffer.from(message)),
      clearQueueForHandler: () => this.waiting.delete(client),
      clearTransactionIfNeeded: () => this.dismiss(client),
    };
  }

  stop(): void {
    this.waiting.clear();
    for (const client of this.clients) this.dismiss(client);
  }

  private receive(client: Client, message: Buffer): void {
    if (!this.clients.has(client)) return;
    if (typeOf(message) === '\0') {
      this.greet(client, message);
    } else if (typeOf(message) === 'X') {
      client.socket.end();
    } else if (!this.answerAside(client, message)) {
      client.pending.push(message);
      this.waiting.add(client);
      this.advance();
    }
  }

  /** Later clients get the first one's greeting, so they can connect during a transaction. */
  private greet(client: Client, startup: Buffer): void {
    this.greeting ??= this.execute(startup);
    client.socket.write(this.greeting);
  }

  private answerAside(client: Client, message: Buffer): boolean {
    const isBlocked = this.holder && this.holder !== client && !this.waiting.has(client);
    const query = isBlocked && !this.holderFailed && typeOf(message) === 'Q' && queryOf(message);
    if (!query || !LOOKS_UP_TYPES.test(query)) return false;
    const replies = asideMessages(query).map((aside) => this.execute(aside));
    this.deliver(client, asQueryReplies(Buffer.concat(replies)));
    return true;
  }

  private dismiss(client: Client): void {
    if (!this.clients.delete(client)) return;
    this.waiting.delete(client);
    if (this.holder === client) {
      // Rolled back before any Sync, which would commit half a pipeline; and again after, because
      // a failed pipeline ignores everything up to its Sync.
      for (const message of [frame('Q', 'rollback\0'), frame('S'), frame('Q', 'rollback\0')]) {
        this.execute(message);
      }
      this.holder = undefined;
      this.holderFailed = false;
    }
    this.orphans.push(...client.statements);
    this.advance();
  }

  private advance(): void {
    for (;;) {
      const [first] = this.waiting;
      const client = this.holder ?? first;
      if (!client || !this.waiting.has(client)) break;
      if (!this.holder) this.handTo(client);
      clearTimeout(this.stalled);
      this.stalled = undefined;
      this.waiting.delete(client);
      for (const message of client.pending.splice(0)) this.forward(client, message);
    }
    if (this.waiting.size > 0) this.stalled ??= setTimeout(() => this.turnAway(), IDLE_TURN_MS);
  }

  /** The holder may itself be waiting for one of these, and then nothing else would end the wait. */
  private turnAway(): void {
    this.stalled = undefined;
    for (const client of this.waiting) {
      client.socket.end(fatalError(STALLED));
      this.dismiss(client);
    }
  }

  private handTo(client: Client): void {
    for (const name of this.orphans.splice(0)) this.execute(frame('C', `S${name}\0`));
    if (this.last === client) return;
    if (this.last?.hasSettings) {
      this.last.settings = firstValue(this.execute(frame('Q', `${READ_SETTINGS}\0`)));
      this.execute(frame('Q', 'reset role; reset all\0'));
    }
    if (client.settings) this.execute(frame('Q', `${client.settings}\0`));
    this.last = client;
  }

  private forward(client: Client, original: Buffer): void {
    const type = typeOf(original);
    const query = queryOf(original) ?? '';
    client.hasSettings ||= SETS.test(query);
    client.listens ||= LISTENS.test(query);
    const { message, name } = renameStatement(original, client.prefix);
    if (name && type === 'P') client.statements.add(name);
    if (name && type === 'C') client.statements.delete(name);

    // PGlite cannot wait for the rows of a COPY: it would take the pause for a lost connection.
    const refused = type === 'Q' && COPIES_IN.test(query);
    const replies = this.execute(refused ? frame('Q', `${REFUSE_COPY}\0`) : message);
    const finished = (type === 'S' || type === 'Q') && !this.db.isInTransaction();
    this.holder = finished ? undefined : client;
    const frames = splitFrames(replies);
    this.holderFailed = !finished && endsFailed(frames, this.holderFailed);
    this.deliver(client, finished ? this.notifyListeners(frames) : replies);
  }

  /** Notifications come with whichever commit sent them. Answers with the other replies. */
  private notifyListeners(frames: Buffer[]): Buffer {
    const notifications = frames.filter((reply) => typeOf(reply) === 'A');

    for (const client of this.clients) {
      if (client.listens) this.deliver(client, Buffer.concat(notifications));
    }
    return Buffer.concat(frames.filter((reply) => typeOf(reply) !== 'A'));
  }

  private deliver({ socket }: Client, bytes: Buffer): void {
    if (bytes.length === 0 || !socket.writable) return;
    // One write for all the replies to one packet.
    socket.cork();
    socket.write(bytes);
    setImmediate(() => socket.uncork());
  }

  private execute(message: Buffer): Buffer {
    const chunks: Buffer[] = [];
    // Postgres runs before the call returns; its promise only covers a sync that we skip.
    void this.db.execProtocolRawStream(message, {
      syncToFs: false,
      onRawData: (data) => chunks.push(Buffer.from(data)),
    });
    return Buffer.concat(chunks);
  }
}
