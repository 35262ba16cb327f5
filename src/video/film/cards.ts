import type { TimedCue } from '../../overlay/cues.js';
import type { Layer } from '../../overlay/layer.js';
import { Chapter, type Logo } from '../../overlay/layers/chapter.js';
import type { Look } from '../../overlay/look.js';
import { easeInOut, easeOut, progress } from '../../overlay/motion.js';
import { CARD_MOVE_MS } from './camera.js';
import type { FilmLayout } from './layout.js';

/** In shares of the picture's height: the room of a title above the window, and how far the window rises as the film starts. */
const SHARE = { title: 0.44, entrance: 0.05 };
const ENTRANCE_MS = 900;
/** Beyond the reach of the window's shadow. */
const GONE = 80;

type Card = Extract<TimedCue, { kind: 'chapter' }>;

/** A film's cards. The window makes room for a title and stays in view under it; under the last, it leaves. */
export class Cards {
  private readonly above: Chapter;
  private readonly alone: Chapter;
  private card?: Card;

  /** A card that `isFilled` has a colour of its own, which covers the window. */
  constructor(
    private readonly film: FilmLayout,
    look: Look,
    private readonly isFilled: boolean,
    logo?: Logo,
  ) {
    const viewport = { ...film.screen, height: film.screen.height * SHARE.title };
    this.alone = new Chapter(look, logo, CARD_MOVE_MS);
    this.above = new Chapter({ ...look, viewport }, logo, CARD_MOVE_MS);
  }

  private get chapter(): Chapter {
    return this.isFilled || this.card?.place === 'last' ? this.alone : this.above;
  }

  cue(card: Card): void {
    this.card = card;
    this.chapter.cue(card);
  }

  layers(time: number): Layer[] {
    return this.chapter.layers(time).filter(({ name }) => this.isFilled || name !== 'chapter');
  }

  /** How far down a card has pushed a window whose top is at `top`. */
  dropAt(time: number, top: number): number {
    const { card } = this;
    if (!card) return 0;
    const { height } = this.film.screen;
    const moved = (since: number): number => easeInOut(progress(time, since, CARD_MOVE_MS));
    if (card.place === 'last') return (height + GONE - top) * moved(card.at);
    const rising = card.at < 0 ? 1 - easeOut(progress(time, 0, ENTRANCE_MS)) : 0;
    const rest = Math.max(0, height * SHARE.title - top) + height * SHARE.entrance * rising;
    return rest * moved(card.at) * (1 - moved(card.at + card.duration - CARD_MOVE_MS));
  }
}
