import type { Column } from '../../database/catalog/table.js';
import { chooser, ending, having, rangeOf, type Blank } from './blank.js';

/** The usual range and decimal places, or the next in the column, or the clock's time in Unix form. */
type Usual = [low: number, high: number, places?: number] | 'count' | 'time' | 'year';

const usualFor = chooser<Usual>(
  [
    [ending('at|time|timestamp|date|created|updated|modified|expires|last_activity'), 'time'],
    [ending('id|number|no|num|code|position|order|rank|seq|sequence|index|sort'), 'count'],
    [/^(is|has)_/, [0, 0]],
    [
      ending(
        'status|state|type|kind|role|namespace|flags?|deleted|attempts|lock_version|depth|offset',
      ),
      [0, 0],
    ],
    [ending('version|active|enabled'), [1, 1]],
    [ending('lat|latitude'), [35, 60, 5]],
    [ending('lng|lon|long|longitude'), [-10, 30, 5]],
    [ending('year'), 'year'],
    [ending('month'), [1, 12]],
    [ending('day|days'), [1, 28]],
    [ending('hour|hours|weekday'), [1, 6]],
    [ending('age'), [21, 68]],
    [having('rating|stars|priority|level'), [1, 5]],
    [/(^|_)(tax|vat|discount)_(percent|percentage|pct)$/, [5, 20]],
    [having('percent|percentage|pct|progress|score'), [5, 100]],
    [having('rate|ratio|factor|probability|random'), [0.05, 0.95, 2]],
    [having('qty|quantity|seats|guests|units'), [1, 8]],
    [having('cents|pence|minor'), [900, 60_000]],
    [having('salary|budget|revenue'), [30_000, 140_000]],
    [having('tax|fee|discount|shipping|tip'), [1, 9, 2]],
    [having('price|amount|total|subtotal|cost|balance|value|debit|credit'), [9, 600, 2]],
    [having('size|bytes|len'), [800, 900_000]],
    [having('duration|minutes|seconds'), [10, 120]],
    [having('weight|height|width|length|distance'), [1, 80, 1]],
  ],
  [1, 100],
);

/** `total_incl_tax` is a total, and no tax. */
const QUALIFIER = /_(incl|excl|with|without|before|after)_.*/;
const moneyNamed = (words: string): RegExp =>
  new RegExp(`^(?!(.*_)?(tax|fee|discount|shipping)_)(.*_)?(${words})(${QUALIFIER.source})?$`);
const [PRICE, TOTAL] = [moneyNamed('price'), moneyNamed('total|subtotal')];
const QUANTITY = /^(qty|quantity)$/;

/** A row's prices agree, and so do its totals, with each other and with price times quantity. */
function agreedAmount({ name, sibling, attempt }: Blank): number | undefined {
  const isPrice = PRICE.test(name);
  if (attempt > 0 || !(isPrice || TOTAL.test(name))) return undefined;
  const price = Number(sibling(PRICE));
  const amount = isPrice ? price : Number(sibling(TOTAL) ?? price * Number(sibling(QUANTITY) ?? 1));
  return Number.isNaN(amount) ? undefined : amount;
}

const LARGEST: Record<string, number> = { int2: 32_767, int4: 2_147_483_647 };

/** The most decimal places and the largest value that the type holds. */
function roomIn({ base, size }: Column): [places: number, largest: number] {
  if (base !== 'numeric' || size === undefined) {
    return [/^(numeric|float|money)/.test(base) ? 6 : 0, LARGEST[base] ?? 1e15];
  }
  // A numeric's modifier packs its precision and its scale, after a four-byte header.
  const [digits, places] = [(size - 4) >> 16, Math.min(15, (size - 4) & 0x7ff)];
  return [places, 10 ** (digits - places) - 10 ** -places];
}

function usualRange(blank: Blank, largest: number): [number, number, number?] {
  const { table, column, time } = blank;
  const isKey = table.constraints.some(
    ({ kind, columns }) => kind === 'unique' && columns.length === 1 && columns[0] === column,
  );
  const usual = isKey ? 'count' : usualFor(blank.name.replace(QUALIFIER, ''));
  if (typeof usual !== 'string') {
    const amount = usual[2] === 2 ? agreedAmount(blank) : undefined;
    return amount === undefined ? usual : [amount, amount, 2];
  }
  let value = new Date(time).getUTCFullYear();
  // Prisma and other JavaScript apps keep milliseconds, which need a bigint.
  if (usual === 'time')
    value = Math.floor(time / (largest > 1e13 && /[a-z]At$/.test(column.name) ? 1 : 1000));
  if (usual === 'count') value = blank.count();
  return [value, value];
}

export function inventNumber(blank: Blank): string {
  const { random, attempt, column } = blank;
  const [mostPlaces, largest] = roomIn(column);
  const usual = usualRange(blank, largest);
  let [low, high] = usual;
  let places = Math.min(mostPlaces, usual[2] ?? 0);
  const [least, allowed] = rangeOf(blank, Number, 10 ** -Math.min(mostPlaces, 2));
  const most = Math.min(allowed, largest);
  if (most - Math.max(least, 0) <= 1) places = Math.min(mostPlaces, Math.max(places, 2));
  if (attempt > 2) high += 2 ** Math.min(attempt - 2, 20);
  const width = high - low;
  if (low === high && least > low) low = high = Math.min(most, least + low - Math.min(low, 1));
  else if (high < least) [low, high] = [least, Math.min(most, least + width)];
  else if (low > most) [low, high] = [Math.max(least, most > 0 ? 0 : most - width), most];
  else [low, high] = [Math.max(low, least), Math.min(high, most)];

  const unit = 10 ** places;
  const [first, last] = [Math.ceil(low * unit - 1e-6), Math.floor(high * unit + 1e-6)];
  const isWide = high > 20 * Math.max(low, 1);
  const drawn = isWide
    ? Math.round(random.skewed(first, last))
    : random.int(first, Math.max(first, last));
  return (drawn / unit).toFixed(places);
}
