import { DAY_MS } from '../clock/zone.js';
import { textOf, timeText } from '../tables/encode.js';
import { having, type Blank } from './blank.js';
import { inventNumber } from './numbers.js';
import { slugOf } from './person.js';
import { phrases } from './phrases.js';
import { HEX, inventText, ipAddress, uuid } from './texts.js';
import { inventTime, inventTimeOfDay, startTime } from './times.js';

const USUALLY_TRUE = having(
  'active|enabled|visible|visibility|published|public|verified|confirmed|approved|available|valid|status',
);
const LISTS = having(
  'tags|items|roles|permissions|scopes|list|ids|lines|entries|images|attachments|fields',
);
const JSON_VALUES: Record<string, string> = {
  array: '[]',
  string: '""',
  number: '1',
  boolean: 'true',
};

const point = ({ random }: Blank, joint = ','): string =>
  [random.int(-10_000, 30_000) / 1000, random.int(35_000, 60_000) / 1000].join(joint);
const corners =
  (count: number) =>
  (blank: Blank): string =>
    `(${Array.from({ length: count }, () => `(${point(blank)})`).join()})`;
const bits = ({ random, column }: Blank): string => random.text('01', column.size ?? 1);
const vector = ({ random, column }: Blank): string =>
  JSON.stringify(Array.from({ length: column.size ?? 3 }, () => random.int(-999, 999) / 1000));
const place = (blank: Blank): string => `POINT(${point(blank, ' ')})`;
const word = ({ random }: Blank): string => slugOf(phrases.label(random), '_');

/** By the name of a type that has no family. */
const OTHERS: Record<string, (blank: Blank) => string> = {
  bytea: ({ random, limits }) =>
    `\\x${random.text(HEX, 2 * Math.min(limits.longest, Math.max(limits.shortest, 16)))}`,
  inet: ipAddress,
  cidr: (blank) => ipAddress(blank).replace(/\d+$/, '0/24'),
  macaddr: ({ random }) => `02${random.text(HEX, 10)}`,
  macaddr8: ({ random }) => `02${random.text(HEX, 14)}`,
  interval: ({ random }) => `${15 * random.int(1, 8)} minutes`,
  timetz: inventTimeOfDay,
  tsvector: (blank) => word(blank).replace('_', ' '),
  tsquery: word,
  ltree: (blank) => word(blank).replace('_', '.'),
  hstore: () => '',
  xml: ({ random }) => `<note>${phrases.sentence(random)}</note>`,
  bit: bits,
  varbit: bits,
  point,
  box: corners(2),
  lseg: corners(2),
  line: corners(2),
  path: corners(3),
  polygon: corners(3),
  circle: (blank) => `<(${point(blank)}),1>`,
  geometry: place,
  geography: place,
  vector,
  halfvec: vector,
};

function range(blank: Blank): string {
  const { column, random, attempt } = blank;
  let ends: (string | number)[];
  if (/^(timestamp|date)/.test(column.rangeOf ?? '')) {
    const from = startTime(blank);
    const length = column.rangeOf === 'date' ? DAY_MS : DAY_MS / 24;
    ends = [from, from + random.int(1, 3) * length].map((time) => new Date(time).toISOString());
  } else {
    const from = random.int(1, 10 * 2 ** Math.min(attempt, 24));
    ends = [from, from + random.int(1, 10)];
  }
  return column.base.includes('multirange') ? `{[${ends.join()})}` : `[${ends.join()})`;
}

function single(blank: Blank): string | undefined {
  const { column, limits, random, attempt, name } = blank;
  // Lists tend to start with the ordinary cases, and to end with such as "cancelled".
  if (limits.list)
    return limits.list[
      random.weighted(limits.list.map((_, at) => (attempt > 0 ? 1 : 1 / (at + 1.5))))
    ];
  switch (column.family) {
    case 'text':
      return inventText(blank);
    case 'number':
      return inventNumber(blank);
    case 'boolean':
      return String(attempt > 0 ? random.next() < 0.5 : USUALLY_TRUE.test(name));
    case 'timestamp':
    case 'date':
      return timeText(inventTime(blank), column, blank.zone);
    case 'time':
      return inventTimeOfDay(blank);
    case 'uuid':
      return uuid(blank);
    case 'json':
      if (limits.jsonKeys)
        return JSON.stringify(Object.fromEntries(limits.jsonKeys.map((key) => [key, word(blank)])));
      if (attempt > 0 && !limits.jsonType) return random.of(['{}', '[]', `["${word(blank)}"]`]);
      return JSON_VALUES[limits.jsonType ?? (LISTS.test(name) ? 'array' : '')] ?? '{}';
    case 'other':
      return column.rangeOf ? range(blank) : OTHERS[column.base]?.(blank);
  }
}

/** A believable value, as Postgres reads it. Undefined for a type of which nothing is known. */
export function invent(blank: Blank): string | undefined {
  const { column, limits, random } = blank;
  if (!column.isArray) return single(blank);
  const element = {
    ...blank,
    limits: { ...limits, shortest: 0, longest: column.size ?? Infinity },
  };
  const length = Math.min(limits.longest, Math.max(limits.shortest, random.int(1, 3)));
  const items = Array.from({ length }, () => single(element)).filter((item) => item !== undefined);
  return textOf(limits.shortest > 1 ? items : [...new Set(items)]) ?? undefined;
}
