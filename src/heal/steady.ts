import { isStableName } from '../dom/stable-names.js';

/** What differs from one run or day to the next, and so must stay out of a lock file. */

export const TIME_MARK = '‹time›';

const MONTH =
  '(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|(?:Nov|Dec)(?:ember)?)\\b\\.?';
const DAY = '\\d\\d?(?:st|nd|rd|th|\\.)?';
const WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:[a-z]{0,3}day)?,? ';
const SPAN =
  '(?:\\d+ ?|an? |one )(?:s|m|h|d|w|y|mo|(?:sec|second|min|minute|hr|hour|day|week|month|year)s?)';
const TIME = new RegExp(
  `\\b(?:${[
    `(?:${WEEKDAY})?(?:${DAY} ${MONTH}|${MONTH} ${DAY}(?!\\d))(?:,? \\d{4})?`,
    `${MONTH} \\d{4}`,
    '\\d{1,4}[/.-]\\d\\d?[/.-]\\d{1,4}(?:T[\\d:.]+Z?)?',
    '\\d\\d?:\\d\\d(?::\\d\\d)?(?: ?[ap]m)?',
    `(?:about |less than |over )?${SPAN} ago|in ${SPAN}\\b|just now|(?:a few )?(?:moments|seconds) ago`,
    '(?<= )(?:yesterday|today|tomorrow)\\b',
  ].join('|')})`,
  'gi',
);

/** A number that may be a row's id, or a UUID or hash that is. */
export const ROW_ID = /\b(?=[\da-f-]*\d)[\da-f]{8}[\da-f-]*\b|(?<=#)\d+|\d{3,}/gi;

export function timeless(text: string): string {
  return text.replace(TIME, TIME_MARK);
}

const lettersOf = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** Whether a part of a path names a place in the app, rather than a row. */
function isFixed(part: string, typed: string[]): boolean {
  if (/^(v\d|#!?|)$/.test(part)) return true;
  const words = part.split(/[.:,]/).filter(Boolean);
  const isWord = (word: string): boolean => /^[\p{Ll}\p{Lo}_]+$/u.test(word) || isStableName(word);
  if (part.length >= 32 || part.split('-').length > 3 || !words.every(isWord)) return false;
  // A slug is made of what was typed, or of its first words.
  const letters = lettersOf(part);
  const isSlugOf = (text: string): boolean =>
    letters === text ||
    (text.length >= 6 && letters.includes(text)) ||
    (part.includes('-') && text.startsWith(letters));
  return !typed.map(lettersOf).some(isSlugOf);
}

/** An address as a route: no query, and a star for each part that may vary or that was typed. */
export function routeOf(url: string, typed: string[] = []): string {
  if (!URL.canParse(url)) return '*';
  const { pathname, hash } = new URL(url);
  const path = pathname + (/^#!?\//.test(hash) ? hash.replace(/\?.*/, '') : '');
  return path
    .split('/')
    .map(decoded)
    .map((part) => (isFixed(part, typed) ? part : '*'))
    .join('/');
}
