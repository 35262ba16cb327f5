import { reasonOf } from '../../database/errors.js';
import { quoteName } from '../../database/catalog/table.js';
import { Parameters } from '../../database/values.js';
import { isRow } from '../runner/cast.js';
import type { Session } from '../runner/session.js';
import type { Step } from '../runner/step.js';
import { withoutTriggers } from '../tables/times.js';
import { clockValue, retimeFields, type Marking, type TimeColumn } from './marks.js';

/** A table or a partition that the script's code has written to. */
interface Relation {
  id: string;
  /** The table that a partition is part of, through which a row can move to another. */
  root: string;
  /** Its schema and its name. */
  rootName: string[];
  columns: TimeColumn[] | null;
  hasTriggers: boolean;
  /** Where its new rows were found last. */
  block: number;
}

/** A point in the transaction. */
interface Point {
  command: string;
  at: string;
  now: string;
  micros: number;
  /** Inserts and updates so far, by table. */
  writes: Record<string, [number, number]> | null;
}

// Only a row tells the number of the command that the transaction is at.
const CREATE_COUNTER = 'create temporary table showrunner_commands () on commit drop';
const POINT = `with counted as (insert into pg_temp.showrunner_commands default values returning cmin)
  select cmin::text as command, clock_timestamp() as at, now(),
    (extract(microseconds from now())::bigint % 1000000)::int as micros,
    (select json_object_agg(oid, array[inserts, updates]) from (
      select oid, pg_stat_get_xact_tuples_inserted(oid) as inserts, pg_stat_get_xact_tuples_updated(oid) as updates
      from pg_class where relkind = 'r' and relpersistence <> 't' and oid >= 16384) tables
     where inserts + updates > 0) as writes
  from counted`;

const RELATION = `select c.oid::regclass::text as id,
    root::regclass::text as root,
    to_json((pg_identify_object_as_address('pg_class'::regclass, root, 0)).object_names) as "rootName",
    greatest(0, pg_relation_size(c.oid) / current_setting('block_size')::int - 1)::int as block,
    c.relhasrules or exists (select from pg_trigger
      where tgrelid = c.oid and not tgisinternal and tgtype & 16 > 0 and tgenabled <> 'D') as "hasTriggers",
    (select json_agg(json_build_object('id', quote_ident(attname), 'type', format_type(base, modifier),
        'precision', case when base = 'date'::regtype then null when modifier < 0 then 6 else modifier end,
        'default', pg_get_expr(adbin, adrelid)))
      from pg_attribute join pg_type t on t.oid = atttypid
      left join pg_attrdef on adrelid = attrelid and adnum = attnum,
      lateral (select coalesce(nullif(typbasetype, 0), atttypid) as base, greatest(atttypmod, typtypmod) as modifier) own
      where attrelid = c.oid and attnum > 0 and attgenerated = ''
        and base in ('timestamptz'::regtype, 'timestamp'::regtype, 'date'::regtype)) as columns
  from pg_class c, coalesce(pg_partition_root(c.oid)::oid, c.oid) as root where c.oid = $1`;

/** A script that starts this close to the real time writes that time itself. */
const NEAR_MS = 3_600_000;

/**
 * Gives the clock's time to what triggers, functions, `sql` and the project's commands write.
 * `now()` stands still within a transaction, so its value marks the fields that came from it.
 */
class RealTimes {
  private readonly relations = new Map<string, Relation | undefined>();
  private isPossible?: boolean;
  private start = 0;

  constructor(private readonly session: Session) {}

  /** Before any savepoint, whose rollback would take the counter along. */
  async prepare(steps: Step[], start: number): Promise<void> {
    this.start = start;
    const first = steps.find((step) => this.runsCode(step));
    if (!first) return;
    const { session } = this;
    this.isPossible = await this.attempt(first, 'rows that code writes', () =>
      session.savepoint(() => session.query(CREATE_COUNTER)),
    );
  }

  /** Does a step's work, and then mends the times in what that has written. */
  async around<T>(step: Step, work: () => Promise<T>): Promise<T> {
    if (!this.isPossible || !this.runsCode(step)) return work();
    const before = await this.point();
    const result = await work();
    const after = await this.point();
    for (const [oid, [inserts, updates]] of Object.entries(after.writes ?? {})) {
      const [insertsBefore, updatesBefore] = before.writes?.[oid] ?? [0, 0];
      const written = { inserts: inserts - insertsBefore, updates: updates - updatesBefore };
      if (written.inserts + written.updates > 0) await this.mend(step, oid, before, written);
    }
    const value = step.member?.value;
    if (isRow(value)) retimeFields(value, Date.parse(before.now), step.time);
    return result;
  }

  private runsCode({ work }: Step): boolean {
    if (!work.table || work.table.runsCode) return true;
    // An update or a delete may cascade to a table with triggers.
    return !('cells' in work) && this.session.catalog.tables.some((table) => table.runsCode);
  }

  private async point(): Promise<Point> {
    return (await this.session.query(POINT))[0] as unknown as Point;
  }

  private async mend(
    step: Step,
    oid: string,
    before: Point,
    { inserts, updates }: { inserts: number; updates: number },
  ): Promise<void> {
    const { session, start } = this;
    if (!this.relations.has(oid)) {
      const parameters = new Parameters();
      parameters.bind(oid);
      this.relations.set(
        oid,
        (await session.query(RELATION, parameters))[0] as Relation | undefined,
      );
    }
    const relation = this.relations.get(oid);
    if (!relation?.columns) return;
    const isOwn = step.work.table?.id === relation.rootName.map(quoteName).join('.');
    // Otherwise a row may hold the real day or second because the script put it there.
    const isUntouched = updates === 0 && !isOwn;
    const marking: Marking = {
      time: step.time,
      zone: session.zone,
      began: before.at,
      isFractionOwn: ![0, start, step.time].some((it) => (it % 1000) * 1000 === before.micros),
      trusts: {
        days: isUntouched,
        seconds: isUntouched || Math.abs(start - Date.parse(before.now)) > NEAR_MS,
      },
    };
    const work = async (): Promise<void> => {
      const rows = await this.markedRows(relation, marking, before.command, inserts + updates);
      if (!rows) return;
      const update = (): Promise<unknown> => this.update(relation, oid, marking, rows);
      if (!relation.hasTriggers) await update();
      // For the command's own table, `restoreTimes` has said so.
      else if (!(await withoutTriggers(session, update)) && !isOwn)
        throw new Error('it has triggers, which only a superuser can pass by');
    };
    const isDone = await this.attempt(step, `rows of ${relation.root}`, () =>
      session.savepoint(work),
    );
    if (!isDone) relation.columns = null;
  }

  /** Their places, as an array's text. New rows are mostly beside the last, which saves reading the table. */
  private async markedRows(
    relation: Relation,
    marking: Marking,
    command: string,
    written: number,
  ): Promise<string | undefined> {
    for (const from of new Set([relation.block, 0])) {
      const parameters = new Parameters();
      const values = relation.columns?.flatMap((it) => clockValue(it, marking, parameters) ?? []);
      if (!values?.length) return undefined;
      const [found] = await this.session.query(
        `select count(*)::int, max((ctid::text::point)[0])::int as block,
          (array_agg(ctid) filter (where num_nonnulls(${values.join()}) > 0))::text as marked
        from only ${relation.id} where ctid >= ${parameters.bind(`(${from},0)`)}::tid
          and age(xmin) <= 0 and cmin::text::bigint > ${parameters.bind(command)}`,
        parameters,
      );
      if (from > 0 && Number(found?.count) < written) continue;
      relation.block = Number(found?.block);
      return (found?.marked as string | null) ?? undefined;
    }
    return undefined;
  }

  private update(
    relation: Relation,
    oid: string,
    marking: Marking,
    rows: string,
  ): Promise<unknown> {
    const parameters = new Parameters();
    const changes = relation.columns?.flatMap((column) => {
      const value = clockValue(column, marking, parameters);
      return value ? `${column.id} = coalesce(${value}, ${column.id})` : [];
    });
    return this.session.query(
      `update ${relation.root} set ${changes?.join()}
      where tableoid = ${parameters.bind(oid)} and ctid = any(${parameters.bind(rows)}::tid[])`,
      parameters,
    );
  }

  /** A time that cannot be mended is no reason to lose the seed. */
  private async attempt(step: Step, what: string, work: () => Promise<unknown>): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      const reason = reasonOf(error).replace(/\.$/, '');
      this.session.diagnostics.warn(step.call, `${what} keep the real time: ${reason}.`);
      return false;
    }
  }
}

const bySession = new WeakMap<Session, RealTimes>();

export function realTimesOf(session: Session): RealTimes {
  const times = bySession.get(session) ?? new RealTimes(session);
  bySession.set(session, times);
  return times;
}
