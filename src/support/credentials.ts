/** Credentials that nobody has named, known by their shape or by what they are called. */

export const MASK = '••••••';

const ALWAYS =
  /(?:pass(?:word|wd|phrase|code)|(?:^|_)(?:pass|pwd|otp|jwt|salt)|secret|token|credential|(?:api|access|private|secret|session|signing|encryption|licen[cs]e|auth)_?key|(?:recovery|backup|reset|verification)_code|security_stamp)s?(?:_?(?:hash|digest|encrypted|ciphertext|value))?$/;
/** As often a setting's name or a country's code, so the value must look random too. */
const PERHAPS =
  /(?:^|_)(?:key|code|sig|signature|auth|digest|nonce|sid|ticket|j?session_?(?:id)?)$/;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

const SHAPES = new RegExp(
  [
    /\$(?:2[abxy]?|argon2(?:id|i|d)|scrypt|pbkdf2[\w-]*|[156yPHS])\$[\w$./+=,-]{20,}/,
    /\b(?:pbkdf2|scrypt|argon2|bcrypt|SCRAM-SHA)[\w-]*[$:][\w$:./+=,-]{30,}/,
    /\beyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*/,
    /\b(?:[sr]k_(?:live|test)_|whsec_|gh[opsur]_|github_pat_|glpat-|xox[abps]-)[\w-]{16,}/,
    /-----BEGIN [A-Z ]*PRIVATE KEY-----[^]*?(?:PRIVATE KEY-----|$)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const URL_PASSWORD = /(:\/\/[^\s:/?#]*:)[^\s/?#]+(?=@)/g;
const PARAMETER = /([?&#;]([\w.%[\]-]{1,60})=)([^\s&#?"'<>\\]*[^\s&#?"'<>\\.,:;)\]])/g;
/** `/reset/KEY`, or `/reset/USER/KEY`. */
const KEYED_PATH =
  /\/[\w-]{0,20}(?:reset|token|invit|confirm|verif|activat|magic|unsubscribe|secret|key|share|feed|hook)[\w-]{0,20}((?:\/[\w=~-]+){1,2})/gi;

/** Whether a text looks drawn by lot, unlike a word, a slug or a number. */
export function looksRandom(text: string): boolean {
  const changes = text.match(/\d[a-z]|[a-z]\d/gi)?.length ?? 0;
  const humps = text.match(/[a-z][A-Z]/g)?.length ?? 0;
  return text.length >= 12 && !/\s/.test(text) && (changes >= 3 || humps * 5 >= text.length);
}

/** Whether the value of a column, a JSON key or a URL's parameter is a credential. */
export function isCredential(name: string, value: string): boolean {
  const words = name
    .replace(/%5[bd]/gi, '_')
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/_$/, '');
  if (ALWAYS.test(words)) return !/^(?:true|false|)$/.test(value);
  return PERHAPS.test(words) && (looksRandom(value) || /^[\da-f]{16,}$/i.test(value));
}

/** Masks the password of each URL in a text. */
export function maskSignIns(text: string): string {
  return text.replace(URL_PASSWORD, `$1${MASK}`);
}

/** Masks password hashes, tokens, and the passwords and keys in addresses. A placeholder stays. */
export function maskCredentials(text: string): string {
  // A UUID in a path is more likely a row's id, which an agent needs.
  const maskKey = (part: string): string => (looksRandom(part) && !UUID.test(part) ? MASK : part);
  return maskSignIns(text)
    .replace(SHAPES, MASK)
    .replace(PARAMETER, (all, lead: string, name: string, value: string) =>
      isCredential(name, value) && !value.startsWith('${') ? lead + MASK : all,
    )
    .replace(
      KEYED_PATH,
      (all, rest: string) => all.slice(0, -rest.length) + rest.replace(/[^/]+/g, maskKey),
    );
}
