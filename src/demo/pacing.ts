/** How long things take for an audience, in milliseconds. Every player paces by these. */
export const PACING = {
  word: 110,
  perChar: 35,
  /** The opening shot, before the first step. */
  opening: 500,
  /** The closing shot, after the last subtitle could be read. */
  closing: 1200,
  /** From a subtitle's first word to the next step. */
  subtitleLead: 450,
  /** The cursor rests on its target before it acts. */
  beforeAction: 100,
  /** A click or a key shows for this long before the app gets it, or it would seem to follow its effect. */
  press: 160,
  /** The result of an action stays before the next begins. */
  afterAction: 400,
  afterNavigation: 700,
  highlight: 1400,
  /** A card with a short title. */
  card: 2500,
  /** A scroll of up to about a screen. */
  scroll: 650,
  zoom: 800,
  /** The notice of a download stays. */
  download: 2400,
  /** A drawn select menu stays open. */
  menu: 900,
  /** The drawn cursor answers a native dialog. */
  answer: 900,
  /** The longest that a dialog's message stays to be read. */
  dialogReading: 3000,
  /** One screen of a search through a virtual list. */
  paging: 250,
  /** "14 days later" stays. */
  timeNotice: 1700,
  /** A film waits about this long for its camera: at a field, a ring, a button, and a link. */
  camera: {
    toPlace: 280,
    toRing: 1750,
    /** A ring with a note is a payoff, and stays this much longer. */
    onNote: 600,
    toResult: 800,
    toPage: 1600,
    card: { first: 300, between: 700, last: 500 },
  },
  /** After a spoken subtitle. */
  breath: 250,
} as const;

/** From this `speed` on, a film's camera no longer makes sure that each action can be read. */
export const HURRIED_SPEED = 3;

/** How long a step waits for its target or its expectation, unless it sets `timeout`. */
export const STEP_TIMEOUT_MS = 10_000;

/** Whole user-perceived characters, so that no emoji or accent is typed by halves. */
export function graphemesOf(text: string): string[] {
  return Array.from(new Intl.Segmenter().segment(text), (part) => part.segment);
}

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

/** The pieces in which a subtitle appears. Each keeps its trailing space, so they join to the text. */
export function wordsOf(text: string): string[] {
  return (text.trim().match(/\S+\s*/g) ?? []).flatMap((run) => {
    if (!UNSPACED.test(run)) return [run];
    const words: string[] = [];
    for (const part of new Intl.Segmenter(undefined, { granularity: 'word' }).segment(run)) {
      if (part.isWordLike || words.length === 0) words.push(part.segment);
      else words[words.length - 1] += part.segment;
    }
    return words;
  });
}

/** From a text's first word until it could be read, at about 17 characters a second. */
export function readingTime(text: string): number {
  const weight = graphemesOf(text.trim()).reduce((sum, c) => sum + (UNSPACED.test(c) ? 2.5 : 1), 0);
  return Math.round(Math.max(1400, 500 + weight * 58, wordsOf(text).length * PACING.word + 900));
}

/** A hand takes longer over a long way, but far from proportionally. */
export function travelTime(distance: number): number {
  return distance < 2 ? 0 : Math.round(Math.min(900, 240 + 20 * Math.sqrt(distance)));
}

/** A long scroll takes longer, or it would be a blur in a close shot. */
export function scrollTime(distance: number): number {
  return Math.round(PACING.scroll * Math.min(2, Math.sqrt(Math.max(1, distance / 500))));
}

/** A card is taken in at a glance, faster than a subtitle is read beside the action. */
export function chapterTime({
  title,
  text = '',
  ms,
}: {
  title: string;
  text?: string;
  ms?: number;
}): number {
  return ms ?? Math.max(PACING.card, Math.round(400 + 0.5 * readingTime(`${title} ${text}`)));
}

export function ringTime(note = ''): number {
  return note ? 400 + readingTime(note) : PACING.highlight;
}
