import { areaOf } from '../overlay/geometry.js';
import { EMPTY_SURVEY, type Survey } from './survey.js';
import type { Fact, Still } from './take.js';

/** How much there is to see. A dialog over the page, or a large picture, does not add to it. */
function richness({ inks }: Survey): number {
  const lit = inks.filter((ink) => !ink.dim);
  return Math.sqrt(lit.reduce((sum, ink) => sum + Math.min(areaOf(ink), 6000), 1));
}

/** Chooses the moments for the contact sheet and the poster, as the facts of a take come in. */
export class Storyboard {
  private survey = EMPTY_SURVEY;
  /** The number of the first step that no still has shown, and of the last that has ended. */
  private first = 1;
  private ended = 0;
  /** There is a subtitle, or a change in the page, that no still has shown. */
  private unseen = true;
  private shown = '';
  private isClose = false;
  private asks = false;
  private bestPoster = 0;

  constructor(private readonly estimateMs: number) {}

  add(fact: Fact): Still[] {
    const { at } = fact;
    if (fact.kind === 'zoom' || fact.kind === 'typing') this.isClose = fact.box !== null;
    if (fact.kind === 'survey') {
      this.survey = fact.survey;
      return this.bestPoster === 0 ? this.poster(at) : [];
    }
    if (fact.kind === 'subtitle') {
      const stills = this.ended > 0 ? this.end(at) : [];
      this.unseen = fact.text !== null;
      return stills;
    }
    if (fact.kind === 'chapter' || fact.kind === 'time') {
      const name = fact.kind === 'time' ? 'clock' : 'chapter';
      const before = this.ended > 0 ? this.end(at) : [];
      return [...before, this.still(at + fact.duration / 2, ++this.ended, name)];
    }
    // A native dialog has not faded in yet when the step that opens it ends.
    if (fact.kind === 'dialog') this.asks = fact.dialog !== null;
    if (fact.kind === 'answer') return [this.still(at, this.ended)];
    if (fact.kind !== 'step') return [];
    this.ended = fact.index + 1;
    if (fact.isPoster) this.bestPoster = Infinity;
    const poster = fact.isPoster ? [{ kind: 'still', at } as const] : this.poster(at);
    if (this.first > this.ended || this.asks) return poster;
    const isNew = this.shown !== this.content();
    const isBeat =
      fact.does === 'marks'
        ? fact.aims
        : fact.does === 'acts' || fact.does === 'browses' || (fact.does === 'verifies' && isNew);
    return [...poster, ...(isBeat ? [this.still(at, this.ended, fact.name)] : [])];
  }

  /** The still for what is about to go unseen. */
  end(at: number): Still[] {
    return this.unseen ? [this.still(Math.max(0, at - 1), this.ended)] : [];
  }

  private content(): string {
    return this.survey.inks.map(({ key }) => key).join();
  }

  private still(at: number, last: number, name = ''): Still {
    const first = Math.min(this.first, last);
    const steps = last === 0 ? 'start' : first < last ? `${first}–${last}` : String(last);
    [this.first, this.unseen, this.shown] = [last + 1, false, this.content()];
    return { kind: 'still', at, label: `${steps} ${name}`.trim(), step: last - 1 };
  }

  /** A demo builds up to its result, so a later page needs less in it. */
  private poster(at: number): Still[] {
    const merit = richness(this.survey) * (1 + (0.3 * at) / this.estimateMs);
    if (this.isClose || merit <= 1.03 * this.bestPoster) return [];
    this.bestPoster = merit;
    return [{ kind: 'still', at }];
  }
}
