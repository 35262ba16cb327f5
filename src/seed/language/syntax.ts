/** A stretch of the script, as string offsets. */
export interface Span {
  start: number;
  end: number;
}

export const HASH_SCHEMES = ['bcrypt', 'argon2', 'pbkdf2'] as const;
export type HashScheme = (typeof HASH_SCHEMES)[number];

/** A value that needs no constant looked up. */
export type Literal = Span &
  (
    | { kind: 'boolean'; value: boolean }
    | { kind: 'string'; text: string }
    /** As written, so that no digit is lost on the way to the database. */
    | { kind: 'number'; text: string }
    /** `null` and a bare `now` are symbols too: a script is free to bind them. */
    | { kind: 'symbol'; name: string }
    /** So many seconds from the clock's time when the command runs. */
    | { kind: 'time'; seconds: number }
  );

export interface Choice<V> {
  value: V;
  weight?: number;
}

export interface Template<V> extends Span {
  kind: 'template';
  parts: V[];
}

export interface Picked<V> extends Span {
  kind: 'pick';
  choices: Choice<V>[];
}

export interface Between<V> extends Span {
  kind: 'between';
  low: V;
  high: V;
}

/** Values that are worked out anew each time that their command runs, and have no parts. */
export type Lookup = Span &
  (
    | { kind: 'column'; symbol: string; column: string }
    | { kind: 'any'; symbol: string }
    | { kind: 'fake'; module: string; method: string }
  );

export type Formula<V> = Lookup | Template<V> | Picked<V> | Between<V>;

export type Value =
  | Literal
  | Lookup
  | Template<Value>
  | Picked<Value>
  | Between<Value>
  | (Span & { kind: 'constant'; name: string })
  /** `env.DEMO_PASSWORD`, which only a hash may read. */
  | (Span & { kind: 'variable'; name: string })
  | (Span & { kind: 'hash'; scheme: HashScheme; password: Value });

/** Spans its key. */
export interface Argument<V = Value> extends Span {
  key: string;
  /** A key in quotes is always a column, even `"as"` or `"cascade"`. */
  quoted: boolean;
  value: V;
}

/** Spans its name. */
export interface Command extends Span {
  kind: 'command';
  name: string;
  args: Argument[];
  /** Set when a syntax error in it has been reported, and `args` is incomplete. */
  broken?: true;
}

/** What a loop goes through. `name` is the symbol that stands for the pass's number or row. */
export type LoopHead<V> =
  | { kind: 'repeat'; name?: string; count: V; over?: { seconds: number; workdays: boolean } }
  | (Span & { kind: 'members'; name: string; symbol: string })
  | { kind: 'csv'; name: string; file: V };

export type Statement =
  | Command
  /** Spans its first word. It has no head when a syntax error in that has been reported. */
  | (Span & { kind: 'loop'; head: LoopHead<Value> | undefined; body: Statement[] })
  | (Span & { kind: 'time-of-day'; hour: number; minute: number; second: number })
  | (Span & { kind: 'constant'; name: string; value: Value | undefined })
  | (Span & { kind: 'macro'; name: string; command: Command | undefined })
  | (Span & { kind: 'macro-use'; name: string });

export interface Program {
  statements: Statement[];
}
