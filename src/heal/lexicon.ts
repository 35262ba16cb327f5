/** What healing knows of English. In other languages it goes by unchanged names and ids alone. */

const words = (list: string): string[] => list.trim().split(/\s+/);

/** Spellings of one word. Each is read as the first. */
const SPELLINGS = [
  'button|btn',
  'field|input|textbox',
  'navigation|nav',
  'login|log in|sign in|signin|log on',
  'logout|log out|sign out|signout|log off',
  'signup|sign up',
  'email|email address|e mail|e mail address',
  'phone|phone number|telephone|telephone number',
  'username|user name',
  'password|pwd',
  'checkout|check out',
  'previous|prev',
];

/** Words that a rewording swaps for each other. Each is read as the first. */
const SYNONYMS = [
  'save|update|apply|store',
  'add|create|new|compose|write',
  'edit|modify|change',
  'delete|remove|erase|destroy|trash|move to trash',
  'cancel|dismiss|close|never mind|not now',
  'submit|send',
  'continue|next|next step|proceed',
  'back|previous|go back',
  'view|show|see|open',
  'search|find|look up',
  'reset|clear',
  'approve|accept|agree',
  'reject|decline|deny',
  'signup|register|create account|create an account',
  'publish|go live',
  'duplicate|clone',
  'download|export',
  'start|begin|get started',
  'finish|done|complete',
  'buy|purchase',
  'enable|turn on|activate',
  'disable|turn off|deactivate',
  'cart|basket|bag',
  'settings|preferences|options',
  'help|support',
  'invite|invitation',
  'member|teammate|team member',
  'photo|picture|image',
  'remember me|keep me signed in|keep me logged in|stay signed in|stay logged in',
  'firstname|first name|given name',
  'lastname|last name|family name|surname',
  'postcode|postal code|zip|zip code',
  'company|organization|organisation',
];

function reader(groups: string[]): (text: string) => string {
  const heads = new Map(
    groups.flatMap((group) => group.split('|').map((it, _at, [head]) => [it, head!] as const)),
  );
  const phrases = [...heads.keys()].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(`(?<!\\S)(${phrases.join('|')})(?!\\S)`, 'g');
  return (text) => text.replace(pattern, (phrase) => heads.get(phrase)!);
}

export const spell = reader(SPELLINGS);
export const unify = reader(SYNONYMS);

/** Words that no meaning hangs on. */
export const FILLER = new Set(words('a an the your my this please'));

/** Words that say little beside others: "Save changes" is "Save". */
export const PADDING = new Set(words('to as of for and now changes here optional required enter'));

/** What an id may say of an element's form rather than its purpose. */
export const KINDS = new Set(
  words('button field link icon select dropdown checkbox toggle box js id'),
);

/** Ids made of these name a slot, which any element may come to fill. */
export const SLOTS = new Set(
  words(
    'primary secondary main default action cta item row card first last left right modal dialog form',
  ),
);

/** Verbs that only say "go ahead", and so may stand for any other. */
export const NEUTRAL_VERBS = new Set(words('submit continue confirm ok yes go finish start'));

/** Verbs that take something away or back. A name that gains one is another action. */
export const UNDOING_VERBS = new Set(
  words(
    'delete cancel reset reject discard archive disable logout revoke block suspend skip back leave no refund',
  ),
);

/** Verbs that no other verb can stand for. */
export const GRAVE_VERBS = new Set([
  ...UNDOING_VERBS,
  ...words(
    'publish approve pay buy merge deploy duplicate download import upload print enable login signup',
  ),
]);

export const VERBS = new Set([
  ...GRAVE_VERBS,
  ...words('save add edit view search share invite request rename move copy restore'),
]);

/** Words that make a variant of an action or a field, which is then another one. */
export const QUALIFIERS = new Set(
  words(
    'all draft later schedule template copy test preview review approval another not don without permanently backup again',
  ),
);

/** Within each group, one word excludes the others. */
export const RIVALS = [
  'firstname lastname',
  'billing shipping',
  'start end',
  'min max',
  'minimum maximum',
  'from to',
  'current add confirm',
  'email phone fax',
  'monthly yearly weekly daily',
  'public private',
  'up down',
  'in out',
  'on off',
  'csv pdf json xlsx xml',
  'back continue',
  'view hide',
].map(words);
