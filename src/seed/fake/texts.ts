import RandExp from 'randexp';
import { classNameOf, singularOf } from '../../database/catalog/names.js';
import type { Table } from '../../database/catalog/table.js';
import { PASSWORD } from '../schema/conventions.js';
import { chooser, ending, having, type Blank, type ByName } from './blank.js';
import { slugOf } from './person.js';
import { phrases } from './phrases.js';

type Way = (blank: Blank) => string;

export const HEX = '0123456789abcdef';
const CAPITALS = 'ABCDEFGHJKLMNPQRSTUVWXYZ';
const LETTERS_AND_DIGITS = `${CAPITALS}${CAPITALS.toLowerCase()}0123456789`;
const PEOPLE =
  'user|person|customer|client|contact|member|employee|author|admin|profile|student|teacher|patient|doctor|guest|lead|owner|agent|driver|subscriber|candidate|attendee|actor|staff|player|recipient|sender|full|display|real|billing|shipping|address';
const COMPANIES =
  'company|org|organi[sz]ation|account|tenant|vendor|supplier|business|brand|workspace|store|shop|partner|party|merchant|publisher|manufacturer|carrier';

export const FIRST_NAME = ending('first_?name|given_name|forename');
export const LAST_NAME = ending('last_?name|family_name|surname');
export const EMAIL = ending('e_?mail(_address)?|mail');
export const USERNAME = ending('user_?name|login|nick_?name|screen_name|handle');
const HEADING = /(^|_)(name|title|subject|label)$/;

const say =
  (phrase: keyof typeof phrases): Way =>
  ({ random }) =>
    phrases[phrase](random);
const oneOf =
  (...texts: string[]): Way =>
  ({ random, attempt }) =>
    attempt === 0 ? (texts[0] as string) : random.of(texts);
const personName: Way = (blank) => blank.person().name;
const company: Way = ({ faker, random }) => `${faker.person.lastName()} ${phrases.trade(random)}`;
const city: Way = ({ faker }) => faker.location.city();
const street: Way = ({ faker }) => faker.location.streetAddress();
const slug: Way = (blank) =>
  slugOf(blank.sibling(HEADING) ?? '') || slugOf(phrases.label(blank.random));
const token: Way = ({ random, limits }) => random.text(HEX, Math.min(limits.longest, 40));
const fileName: Way = ({ random }) => `${slugOf(phrases.thing(random))}.pdf`;
const country: Way = ({ faker, limits, name }) =>
  limits.longest > 3 && !name.includes('code')
    ? faker.location.country()
    : faker.location.countryCode(limits.longest === 3 ? 'alpha-3' : 'alpha-2');

export const uuid: Way = ({ faker }) => faker.string.uuid();

/** From the ranges that are set aside for documentation, until those run out. */
export const ipAddress: Way = ({ random, attempt }) =>
  `${attempt < 3 ? random.of(['192.0.2', '198.51.100', '203.0.113']) : `10.${random.int(0, 255)}.${random.int(0, 255)}`}.${random.int(1, 254)}`;

/** Well formed, so that the app can read it, and of no password, so that nobody can sign in with it. */
const passwordHash: Way = ({ random, isDjango }) => {
  const noise = (length: number): string => random.text(LETTERS_AND_DIGITS, length);
  return isDjango
    ? `pbkdf2_sha256$260000$${noise(22)}$${noise(42)}A=`
    : `$2b$10$${noise(21)}e${noise(30)}e`;
};

const nouns = new WeakMap<Table, string>();

/** `product` for `products` and for `product_descriptions`. */
function nounOf(table: Table): string {
  const noun =
    nouns.get(table) ??
    singularOf(table.name).replace(/_(description|translation|detail|template)$/, '');
  nouns.set(table, noun);
  return noun;
}

/** What a thing of some kind is called. */
const nameFor = chooser<Way>(
  [
    [ending(PEOPLE), personName],
    [ending(COMPANIES), company],
    [ending('product|item|variant|sku'), ({ faker }) => faker.commerce.productName()],
    [ending('task|todo|issue|ticket|card|activity|job'), say('task')],
    [ending('post|article|page|note|thread|story|message|email|notification'), say('title')],
    [ending('project|campaign|milestone|board|deal|event|course'), say('project')],
    [
      ending('tag|category|label|topic|department|team|group|channel|role'),
      (blank) => say(blank.attempt < 3 ? 'topic' : 'label')(blank),
    ],
    [ending('document|report|form|survey'), say('thing')],
    [ending('file|attachment|upload|blob|asset'), fileName],
    [
      ending('plan|tier'),
      ({ random }) => random.of(['Starter', 'Basic', 'Team', 'Pro', 'Business', 'Enterprise']),
    ],
    [ending('city|location|warehouse|office|branch|venue'), city],
    [ending('country'), country],
    [ending('currency'), ({ faker }) => faker.finance.currencyName()],
    [ending('book'), ({ faker }) => faker.book.title()],
    [ending('song|track|album'), ({ faker }) => faker.music.songName()],
  ],
  say('label'),
);

/** `product_name` goes by its first words, and a bare `name` by the table. */
function namerOf(table: Table, name: string): Way {
  const own = nameFor(name.replace(/_?(name|title)$/, ''));
  return own === nameFor('') ? nameFor(nounOf(table)) : own;
}

/** Whether the column holds the whole name of the row's person, or of a firm that stands for one. */
export function isFullName(table: Table, name: string): boolean {
  return (
    /(^|_)(full)?name$/.test(name) &&
    wayFor(name) === named &&
    [personName, company].includes(namerOf(table, name))
  );
}

const named: Way = (blank) =>
  namerOf(blank.table, blank.name.replace('fullname', 'full_name'))(blank);
const title: Way = (blank) => {
  const way = namerOf(blank.table, blank.name);
  if (way === personName) return blank.faker.person.jobTitle();
  return (way === nameFor('') || way === company ? say('title') : way)(blank);
};
const prose: Way = (blank) => {
  const noun = nounOf(blank.table);
  if (/(comment|message|reply|review|chat)$/.test(noun)) return phrases.remark(blank.random);
  return phrases.paragraph(blank.random);
};
const code: Way = ({ random, limits, table }) =>
  limits.longest < 8
    ? random.text(CAPITALS, limits.longest)
    : `${(slugOf(nounOf(table).replace(/.*_/, ''), '') || 'ref').slice(0, 3).toUpperCase()}-${random.int(1000, 9999)}`;
const hasAddress = ({ table }: Blank): boolean =>
  table.columns.some(({ name }) => /city|zip|post_?(al|code)/i.test(name));

const WAYS: ByName<Way> = [
  [PASSWORD, passwordHash],
  [EMAIL, (blank) => blank.person().email],
  [FIRST_NAME, (blank) => blank.person().first],
  [LAST_NAME, (blank) => blank.person().last],
  [USERNAME, (blank) => blank.person().username],
  // Numbers from 555-0100 to 555-0199 are set aside for fiction.
  [
    having('phone|telephone|mobile|fax|tel'),
    ({ random }) =>
      `+1${random.of([202, 212, 312, 415, 503, 617, 206, 303])}55501${random.text('0123456789', 2)}`,
  ],
  [ending('ip|ip_address|remote_addr'), ipAddress],
  [ending('slug|url_key|subdomain|permalink|codename|identifier'), slug],
  [
    having('avatar|image|photo|picture|logo|thumbnail'),
    (blank) => `https://example.com/images/${slug(blank)}.jpg`,
  ],
  [
    ending('url|uri|link|website|homepage|href|endpoint'),
    (blank) => `https://example.com/${slug(blank)}`,
  ],
  [ending('domain|host|host_?name'), (blank) => `${slug(blank)}.example.com`],
  [ending('path|route'), (blank) => `/${slug(blank)}`],
  [ending('file_?name|file'), fileName],
  [
    ending('mime(_?type)?|content_type|media_type'),
    oneOf('application/pdf', 'image/png', 'text/csv'),
  ],
  [ending('uuid|guid'), uuid],
  [
    ending(
      'token|secret|hash|digest|checksum|salt|sha|md|fingerprint|signature|nonce|key|sid|uid|jti',
    ),
    token,
  ],
  [ending('currency(_code)?'), oneOf('USD', 'EUR', 'GBP', 'CAD', 'AUD', 'CHF', 'JPY')],
  [ending('country(_code)?'), country],
  [ending('locale|lang|language(_code)?'), oneOf('en', 'de', 'fr', 'es', 'pt', 'it', 'nl')],
  [ending('time_?zone|tz'), oneOf('UTC', 'Europe/London', 'America/New_York', 'Asia/Tokyo')],
  [ending('city|town|location'), city],
  [ending('zip(_?code)?|post(al)?_?code'), ({ faker }) => faker.location.zipCode()],
  [ending('street|address(_line)?_?|line'), street],
  [
    ending('province|region|county'),
    ({ faker, limits }) => faker.location.state({ abbreviated: limits.longest < 8 }),
  ],
  [/^state$/, (blank) => (hasAddress(blank) ? wayFor('province') : wayFor('status'))(blank)],
  [ending('status|state'), oneOf('active', 'pending', 'closed')],
  // Rails reads this column as the name of a class.
  [
    /^type$/,
    (blank) =>
      blank.attempt === 0 && !blank.isDjango
        ? classNameOf(blank.table.name)
        : wayFor('kind')(blank),
  ],
  [ending('type|kind|mode|method|level|tier|plan|priority'), oneOf('standard', 'basic', 'custom')],
  [ending('role'), oneOf('member', 'editor', 'viewer')],
  [
    ending('action|event|operation|verb'),
    ({ random }) => random.of(['created', 'updated', 'viewed', 'shared']),
  ],
  [ending('gender|sex'), ({ faker }) => faker.person.sexType()],
  [
    ending('colou?r'),
    ({ random }) =>
      random.of(['#2563eb', '#16a34a', '#d97706', '#dc2626', '#7c3aed', '#0d9488', '#db2777']),
  ],
  [
    ending('version'),
    ({ random }) => `${random.int(1, 4)}.${random.int(0, 12)}.${random.int(0, 9)}`,
  ],
  [ending('isbn'), ({ faker }) => faker.commerce.isbn({ separator: '' })],
  [ending('iban'), ({ faker }) => faker.finance.iban()],
  [ending('user_agent'), ({ faker }) => faker.internet.userAgent()],
  [ending('code|sku|number|no|ref|reference|id|coupon|serial|barcode|abbreviation|symbol'), code],
  [ending('job_title|position|occupation'), ({ faker }) => faker.person.jobTitle()],
  [ending('company|organi[sz]ation|employer|vendor|supplier|brand'), company],
  [ending('author|owner|assignee|customer|contact|by'), personName],
  [ending('category|tags?|topics?|department|labels'), say('topic')],
  [ending('(full)?name|label'), named],
  [ending('title|subject|headline|heading'), title],
  [ending('comment|message|reply|feedback|notes?'), say('remark')],
  [ending('body|content|text|html|markdown'), prose],
  [
    ending('description|summary|excerpt|bio|about|details?|reason|caption|tagline|question|answer'),
    say('sentence'),
  ],
  [ending('json|params|data|metadata|config|settings|options|payload|properties'), () => '{}'],
];
const wayFor = chooser<Way>(WAYS, (blank) =>
  (blank.limits.longest < 8 ? code : say('label'))(blank),
);

/** Cut at the end of a word where that leaves most of it. */
function cutTo(text: string, length: number): string {
  if (text.length <= length) return text;
  const short = [...text].slice(0, Math.max(0, length)).join('');
  const whole = short.replace(/[\s_.,-]+[^\s_.,-]*$/, '');
  return whole.length > length / 2 ? whole : short.trimEnd();
}

/** Brings a text to a length that the column takes, and numbers it if too many like it were taken. */
function fit(text: string, { limits, attempt, random, name }: Blank): string {
  const { longest, shortest } = limits;
  const isDerived = EMAIL.test(name) || USERNAME.test(name) || wayFor(name) === slug;
  const tries = isDerived ? attempt : attempt - 5;
  if (tries > 3 && longest < 8) return random.text(CAPITALS, longest);
  const joint = /^[A-Z]\S*[a-z]$| /.test(text) ? ' ' : text.includes('-') ? '-' : '';
  const number = tries > 0 ? `${joint}${random.int(2, 10 ** Math.min(tries, 7) - 1)}` : '';
  const [, head = '', tail = ''] = /^(.*?)((?:[@.]example\.\w+)?)$/s.exec(text) ?? [];
  let fitted = cutTo(head, longest - number.length - tail.length) + number;
  while (fitted.length + tail.length < shortest) {
    fitted +=
      joint === ' ' && shortest > 20
        ? ` ${phrases.sentence(random)}`
        : random.text('0123456789', 1);
  }
  return fitted.length + tail.length > longest ? (fitted + tail).slice(0, longest) : fitted + tail;
}

/** The text in a form that the pattern takes, or else one that is made from the pattern. */
function matching(text: string, pattern: RegExp, blank: Blank): string {
  const forms = [
    text,
    text.toLowerCase(),
    text.toUpperCase(),
    ...['-', '_', ''].map((joint) => slugOf(text, joint)),
  ];
  const form = forms.find((each) => pattern.test(each));
  if (form !== undefined) return form;
  const maker = new RandExp(pattern);
  maker.max = 6;
  maker.defaultRange.subtract(32, 96).subtract(123, 126);
  // The pattern's own ranges are cut down to the default one, so that must hold them too.
  if (!/(?<!\\)\.[*+{]|\[\^/.test(pattern.source) || blank.attempt % 2 === 1)
    maker.defaultRange.add(32, 126);
  maker.randInt = (low, high) => blank.random.int(low, high);
  return maker.gen();
}

export function inventText(blank: Blank): string {
  const { letters, pattern } = blank.limits;
  let text: string;
  try {
    text = wayFor(blank.name)(blank);
  } catch {
    // Faker throws where a locale has no such thing, as for the postcodes of Hong Kong.
    text = code(blank);
  }
  text = fit(text, blank);
  if (letters) text = letters === 'lower' ? text.toLowerCase() : text.toUpperCase();
  return pattern ? matching(text, pattern, blank) : text;
}
