import { createRequire } from 'node:module';

/** Only legacy files pay for loading the code-page tables. */
function iconv(): typeof import('iconv-lite') {
  return createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
}

export function decodeAs(bytes: Buffer, encoding: string): string {
  return iconv().decode(bytes, encoding);
}

/** How surprising a word is in one language, in bits. */
type Model = (word: string) => number;

export interface Encoding {
  /** As iconv and editors call it. */
  name: string;
  writes: string;
  /** Bits that count against it from the start. */
  rarity?: number;
  languages: Model[];
}

const PUNCTUATION = /[’‘“”„–—…«»€£°©®™•·×§¡¿№،؟\u00a0\u3000-\u3011\uff01-\uff5e]/;
const BITS = { punctuation: 6, symbol: 11, strange: 16, impossible: 40, misshapen: 10 };

function bitsOfSign(sign: string): number {
  if (/[\p{Cc}\p{Co}\ufffd]/u.test(sign)) return BITS.impossible;
  if (PUNCTUATION.test(sign)) return BITS.punctuation;
  return /[\p{L}\p{M}˜‚†‡‰‹›¦¨¬¯¸¤]/u.test(sign) ? BITS.strange : BITS.symbol;
}

const anyOf = (...patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join('|'), 'gu');

/** What few words of any language look like: `пРИВЕТ`, `Za¿ó³æ`, `³adny`, `•Û`. */
const MISSHAPEN = [
  /\p{Ll}(?=\p{Lu})(?![A-Z])|(?![a-z])\p{Ll}(?=\p{Lu})/u,
  /(?<=\p{L})[^\p{L}\p{M}’´–—…·\u00a0\u00ad](?=\p{L})/u,
  /[³¹£¥¼½¾¶±¤¢§©®•](?=\p{L})|(?<=\p{L})[£¥¼½¾¶±¤¢§•¿¡]/u,
];

/** `letters` are a language's letters beyond ASCII, commonest first. Each match of `odd` counts against a word. */
function alphabet(letters: string, ...odd: RegExp[]): Model {
  const oddity = anyOf(...MISSHAPEN, ...odd);
  const total = [...letters].reduce((sum, _letter, rank) => sum + 1 / (rank + 4), 0);
  return (word) => {
    let bits = (word.match(oddity) ?? []).length * BITS.misshapen;
    for (const [sign] of word.matchAll(/\P{ASCII}/gu)) {
      const rank = letters.indexOf(sign.toLowerCase()[0]!);
      const capital = sign === sign.toLowerCase() ? 0 : 1.5;
      bits += rank < 0 ? bitsOfSign(sign) : Math.log2((rank + 4) * total) + capital;
    }
    return bits;
  };
}

/** Accented letters are few among plain ones, unless they are being listed, as in `äöüß`. */
const CROWDED =
  /(?<=[À-ž]{2})[À-ž](?<!^[äöüßæøåÄÖÜÆØÅ]+)|^(?![äöüßæøåÄÖÜÆØÅ]{3})(?=\P{ASCII}+$)[À-ž](?=[À-ž])/u;
/** Czech, Croatian and Turkish in the wrong code page: `Dvoøák`, `Zdenìk`, `Rasiæ`, `Güneþ`. */
const NOT_WESTERN =
  /ø(?=[áí])|è(?=[aáeiío])|ì(?=[a-z])|(?<=i)æ$|þ(?![aáeéiíoóuúyýæöjrv])|(?<=\p{L})[ºª](?=\p{L})/u;

function latin(alphabets: string[], ...odd: RegExp[]): Model[] {
  return alphabets.map((letters) => alphabet(letters, CROWDED, ...odd));
}

/** No word mixes Latin letters with those of another alphabet. */
function script(letters: string, ...odd: RegExp[]): Model[] {
  return [alphabet(letters, /[a-zA-Z](?=[\u0370-\u0e7f])|[\u0370-\u0e7f](?=[a-zA-Z])/, ...odd)];
}

/** These standards put their everyday characters in one range of codes. */
function ideographs(name: string, writes: string, everyday: RegExp, commonest: RegExp): Encoding {
  const model: Model = (word) => {
    // An accent that has swallowed the letter after it, in the middle of a Latin word.
    let bits = (word.match(/[a-z]\P{ASCII}(?!\P{ASCII})|^\P{ASCII}[a-z]/giu) ?? []).length * 8;
    for (const [sign] of word.matchAll(/\P{ASCII}/gu)) {
      if (commonest.test(sign)) bits += 6;
      else if (everyday.test(iconv().encode(sign, name).toString('hex'))) bits += 10;
      else bits += bitsOfSign(sign) + (PUNCTUATION.test(sign) ? 0 : 4);
    }
    return bits;
  };
  return { name, writes, languages: [model] };
}

const CYRILLIC = script(
  'оаеинтрсвлкмдпуяыізбгьчйхжшюцщфэїєёъґў',
  /^[ьыъЬЫЪ]|(?<=[аеиоуыэюя])[ьыъ]|(?<=[бвгджзклмнпрстфхцчшщ])й/,
  /[бвгджзйклмнпрстфхцчшщ]{5}|^[бвгджзйклмнпрстфхцчшщ]{3,}$/,
);
const KANA = /[ぁ-んァ-ヶー]/;

const WESTERN: Encoding = {
  name: 'Windows-1252',
  writes: 'Western European',
  rarity: -9,
  languages: latin(
    [
      // Names from all over.
      'éáíóüöäãçñèúøåàêßëôâïîõæûùìòœšžÿýðþºª',
      ...['éèàêçôîâùûëïœ', 'üäößé', 'óíáéñúüºª', 'ãçéáíóêõúâôàºª', 'àèùòìé', 'ëéïèöü'],
      ...['øåæé', 'äöåé', 'áðíóþæöúéý'],
    ],
    NOT_WESTERN,
  ),
};

const ENCODINGS: Encoding[] = [
  WESTERN,
  {
    name: 'Windows-1250',
    writes: 'Central European',
    languages: latin(['łęąóżśćńź', 'áíěéýčřžšůúňťďľôä', 'éáöőóüíúű', 'čšćžđ', 'ăţşîâ']),
  },
  { name: 'Windows-1254', writes: 'Turkish', languages: latin(['ıüşçğöiâ']) },
  { name: 'Windows-1257', writes: 'Baltic', languages: latin(['ėšųžįąūčę', 'āēīšūņļžķģč']) },
  { name: 'Windows-1251', writes: 'Cyrillic', languages: CYRILLIC },
  { name: 'KOI8-R', writes: 'Cyrillic', rarity: 4, languages: CYRILLIC },
  {
    name: 'Windows-1253',
    writes: 'Greek',
    // A longer word has one accent, and a sigma's form depends on its place.
    languages: script(
      'αοτειςνρσκπμλυηάίόέήγδωύχθφώβξζψϊΐϋ',
      /ς(?=\p{L})|σ$|^(?=.*[αεηιουωΑΕΗΙΟΥΩ][^αεηιουω]+[αεηιουω])[Α-Ω]?[α-ω]+$/u,
    ),
  },
  {
    name: 'Windows-1255',
    writes: 'Hebrew',
    languages: script('יוהלארתמבנשעדקםחפסכןגטצזךףץ', /[ךםןףץ](?=\p{L})|(?<=\p{L})[כמנ]$/u),
  },
  {
    name: 'Windows-1256',
    writes: 'Arabic',
    languages: script('اليمونرتبةعدسفهكقأحجشطصىخإضزثذغئءظآؤپگچکژ', /[ةى](?=\p{L})/u),
  },
  {
    name: 'Windows-874',
    writes: 'Thai',
    languages: script(
      'านรอกเ่ง้มัยวีลดิทสตะปบคหแพขจใไืช็ุู์โำึผถณซศธญษภฟฐฉฝๆฮฤฏฎฒ๊๋ฑฬฆฌ',
      /^\p{M}|[เแโใไ](?![ก-ฮ])/u,
    ),
  },
  ideographs(
    'GBK',
    'Simplified Chinese',
    /^(b.|c.|d[0-7])[a-f].$/,
    /[的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能新用户文王李张]/,
  ),
  ideographs(
    'Big5',
    'Traditional Chinese',
    /^(a[4-f]|b.|c[0-5])..$/,
    /[的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能新用戶文王李陳]/,
  ),
  ideographs('Shift_JIS', 'Japanese', /^(8[89a-f]|9[0-8])..$/, KANA),
  { ...ideographs('EUC-JP', 'Japanese', /^[bc].[a-f].$/, KANA), rarity: 6 },
  ideographs(
    'EUC-KR',
    'Korean',
    /^(b.|c[0-8])[a-f].$/,
    /[이다는의에을를하가고한지로기서사은도자리시수대정어인니요김박영보세스합습]/,
  ),
];

/** The lead that makes a reading clear. Windows-1252, by far the commonest, needs none. */
const CLEAR = 6;
const SAMPLE_WORDS = 300;

/**
 * The encodings that bytes which are not UTF-8 may be in, likeliest first: one, where that is clear.
 * A demo or a seed is mostly ASCII with a few names, so the words beyond ASCII are judged alone.
 */
export function likelyEncodings(bytes: Buffer): Encoding[] {
  // Every second byte of a two-byte character is 0x40 or above.
  const pieces = new Set(bytes.toString('latin1').match(/[@-\xff]+/g));
  const sample = [...pieces].filter((piece) => /[\x80-\xff]/.test(piece)).slice(0, SAMPLE_WORDS);
  const sampled = Buffer.from(sample.map((piece) => piece.slice(0, 200)).join(' '), 'latin1');
  const readings = ENCODINGS.map((encoding) => {
    const text = decodeAs(sampled, encoding.name);
    const words = text.split(/[^a-zA-Z\P{ASCII}]+/u);
    const costs = encoding.languages.map((cost) => words.reduce((sum, it) => sum + cost(it), 0));
    return { encoding, text, bits: Math.min(...costs) + (encoding.rarity ?? 0) };
  }).sort((a, b) => a.bits - b.bits);
  const best = readings[0]!;
  if (best.encoding === WESTERN) return [WESTERN];
  const rivals = readings.filter(
    ({ text, bits }) => text !== best.text && bits < best.bits + CLEAR,
  );
  return [best, ...rivals].map(({ encoding }) => encoding);
}
