import { setImmediate as breathe } from 'node:timers/promises';
import { messageOf, throwIfCancelled } from '../../support/errors.js';
import { CLOCK_COMMANDS, moveClock } from '../commands/clock-commands.js';
import type { SeedCommand } from '../commands/define.js';
import { checkSize, type Item, type Loop, type WrittenCall } from '../language/expand.js';
import { SEED_LIMITS } from '../language/limits.js';
import type { Script } from '../language/parse.js';
import { passesOf, type Passes } from '../loops/passes.js';
import { mix } from '../values/random.js';
import { isPlain, settleCall } from '../values/settle.js';
import { StatementSeeds } from '../values/statement-seeds.js';
import type { Call } from './call.js';
import { createdTime, FutureWatch } from './created.js';
import { Distinct } from './distinct.js';
import { History } from './history.js';
import type { Planning } from './planning.js';
import type { Member } from './member.js';
import { resolveCommand, type Resolved } from './resolve.js';
import type { Action, Insertion, Step } from './step.js';

/** Between so many statements the process gets on with other things, such as a cancellation. */
const STRETCH = 10_000;

type Start = Pick<Planning, 'catalog' | 'zone' | 'fakes' | 'files' | 'time'> & {
  /** The cast of an earlier seed. */
  earlier: Member[];
};

/** Goes through a script as it will run, each loop pass by pass. */
class Planner {
  readonly steps: Step[] = [];
  readonly planning: Planning;
  private readonly members = new Map<string, Member>();
  private readonly resolved = new Map<string, Resolved>();
  private readonly seeds = new StatementSeeds();
  private readonly distinct = new Distinct();
  private readonly future: FutureWatch;
  private statements = 0;
  private arguments = 0;
  private nextBreath = STRETCH;

  constructor(
    private readonly script: Script,
    private readonly commands: Map<string, SeedCommand>,
    { earlier, ...start }: Start,
    private readonly signal?: AbortSignal,
  ) {
    const { members } = this;
    const { diagnostics } = script;
    const history = new History();
    this.planning = { ...start, diagnostics, members, history, loopRows: [], attempts: new Map() };
    for (const member of earlier) this.bind(member);
    this.future = new FutureWatch(start.time, diagnostics);
    this.survey(script.calls);
  }

  async block(items: Item[]): Promise<void> {
    for (const item of items) {
      if (this.planning.diagnostics.isFull) return;
      if ('body' in item) await this.loop(item);
      else this.call(item);
    }
  }

  /** What does not depend on whether, or when, a loop reaches a statement. */
  private survey(items: Item[]): void {
    const { planning, resolved } = this;
    for (const item of items) {
      if (planning.diagnostics.isFull) return;
      if (this.draws(item)) this.seeds.of(item);
      if ('body' in item) this.survey(item.body);
      else if (!CLOCK_COMMANDS.includes(item.name)) {
        const command =
          resolved.get(item.name) ?? resolveCommand(item.name, this.commands, planning);
        resolved.set(item.name, command);
        if ('problem' in command) planning.diagnostics.error(item, command.problem);
      }
    }
  }

  private draws(item: Item): boolean {
    if ('body' in item || item.name.startsWith('fake_')) return true;
    // The name of a `repeat` is a symbol that stands for a number.
    return !isPlain(item) || this.planning.loopRows.length > 0;
  }

  private seedOf(item: Item): number {
    return mix(this.seeds.of(item), this.planning.diagnostics.pass?.seed ?? 0);
  }

  private async loop(loop: Loop): Promise<void> {
    const { planning, members } = this;
    const { diagnostics } = planning;
    const passes = passesOf(loop, this.seedOf(loop), planning);
    if (!passes) return this.bindUnrun(loop.body);
    checkSize(this.statements + passes.count * loop.least, loop, diagnostics);
    let times: number[] | undefined;
    try {
      times = passes.times?.();
    } catch (error) {
      diagnostics.error(loop, messageOf(error));
    }

    const { name } = loop.head ?? {};
    const hidden = name === undefined ? undefined : members.get(name);
    const last = await this.passes(loop, passes, times);
    planning.time = times?.at(-1) ?? planning.time;
    if (name === undefined || members.get(name) !== last) return;
    if (hidden) members.set(name, hidden);
    else members.delete(name);
  }

  /** Answers with what the loop's name stood for last. */
  private async passes(loop: Loop, passes: Passes, times?: number[]): Promise<Member | undefined> {
    const { planning } = this;
    const { diagnostics, loopRows } = planning;
    const { pass: outer, errorCount } = diagnostics;
    const { count } = passes;
    const { name, kind } = loop.head ?? {};
    const before = this.statements;
    let member: Member | undefined;
    for (let number = 1; number <= count; number++) {
      member = passes.member(number - 1);
      const seed = mix(outer?.seed ?? 0, number);
      diagnostics.pass = { loop, number, count, origin: member.origin, seed, outer };
      planning.time = times?.[number - 1] ?? planning.time;
      if (name !== undefined) this.members.set(name, member);
      const { statements } = this;
      loopRows.push(member);
      await this.block(loop.body);
      loopRows.pop();
      if (this.statements === statements) this.statements++;
      checkSize(this.statements, loop, diagnostics);
      // Each row of a file can be wrong in its own way; other passes would only say the same again.
      if (kind === 'csv' ? diagnostics.isFull : diagnostics.errorCount > errorCount) break;
      const used = this.statements - before;
      // Where inner counts are drawn or looked up, the passes so far show one that is far too large.
      if (kind !== 'csv' && used > STRETCH)
        checkSize((used / number) * (count / 10), loop, diagnostics);
      if (this.statements < this.nextBreath) continue;
      this.nextBreath = this.statements + STRETCH;
      await breathe();
      throwIfCancelled(this.signal);
    }
    diagnostics.pass = outer;
    return member;
  }

  /** For a loop that is wrong, so that its symbols are not reported on every later line. */
  private bindUnrun(items: Item[]): void {
    for (const item of items) {
      if ('body' in item) this.bindUnrun(item.body);
      else if (item.symbol !== undefined) this.bind({ symbol: item.symbol });
    }
  }

  private bind(member: Member): void {
    this.members.set(member.symbol, member);
    this.planning.history.add(member.symbol, member);
  }

  private call(written: WrittenCall): void {
    const { planning } = this;
    const { diagnostics } = planning;
    this.statements++;
    if ((this.arguments += written.args.length) > SEED_LIMITS.arguments) {
      const most = SEED_LIMITS.arguments.toLocaleString('en');
      diagnostics.refuse(
        written,
        `a script may have ${most} arguments, and each pass of a loop counts.`,
      );
    }
    const seed = this.draws(written) ? this.seedOf(written) : undefined;
    const first = seed === undefined ? (written as Call) : settleCall(written, seed, planning);
    const command = this.resolved.get(written.name);
    if (!command) {
      if (!first.broken) planning.time = moveClock(first, planning);
      return;
    }
    const { plan, table, verb } = 'plan' in command ? command : {};
    const { call, work } = plan
      ? this.distinct.plan(written, first, seed, plan, planning)
      : { call: first };
    const member = this.memberFor(call, work, { table, verb });
    if (table && verb === 'delete') planning.history.forget(table);
    if (work) this.steps.push({ call, time: planning.time, work, member });
  }

  /** Bound even by a call that is wrong, so that one mistake is not reported on every later line. */
  private memberFor(
    call: Call,
    work: Insertion | Action | undefined,
    { table, verb }: Pick<Extract<Resolved, { plan: unknown }>, 'table' | 'verb'>,
  ): Member | undefined {
    const { planning } = this;
    const row = work && 'cells' in work ? work : undefined;
    const created = row && createdTime(row, planning.time);
    if (created !== undefined) this.future.note(call, created);
    const couldBeParent = this.script.fakes && (row !== undefined || verb === 'find');
    if (call.symbol === undefined && !couldBeParent) return undefined;
    const since = verb === 'find' ? undefined : (created ?? planning.time);
    const member = { symbol: call.symbol ?? '', table, since, cells: row?.cells, pass: call.pass };
    if (call.symbol !== undefined) this.bind(member);
    if (table && couldBeParent) planning.history.add(table, member);
    return member;
  }
}

/**
 * Checks every call against the schema, the commands and the cast, and works out its time.
 * What is wrong goes to the diagnostics, and then the steps must not be run.
 */
export async function planSteps(
  script: Script,
  commands: Map<string, SeedCommand>,
  start: Start,
  signal?: AbortSignal,
): Promise<{ steps: Step[]; endTime: number }> {
  if (script.calls.length === 0) {
    script.diagnostics.warn({ start: 0, end: 0 }, 'the script has no commands.');
  }
  const planner = new Planner(script, commands, start, signal);
  await planner.block(script.calls);
  return { steps: planner.steps, endTime: planner.planning.time };
}
