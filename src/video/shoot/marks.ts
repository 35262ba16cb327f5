import type { ElementHandle, Page } from 'playwright';
import { locatorOf } from '../../browser/frames.js';
import { toScreen, union } from '../../overlay/geometry.js';
import type { Subject } from '../../steps/engine/audience.js';
import type { Box, Cue, Mark } from '../../overlay/cues.js';
import type { Found } from '../../steps/targets/found.js';
import { SURVEY_KEY, type SurveyApi } from '../survey.js';

interface Held {
  found: Found;
  hugs: boolean;
  element?: ElementHandle<Element>;
}

interface Sight {
  box: Box | null;
  covers: Box[];
  lines?: Box[];
}

const UNSEEN: Sight = { box: null, covers: [] };

/** Keeps track of the elements that the ring and the zoom are on. */
export class Marks {
  private readonly followed = new Map<Mark, { held: Held[]; sight: Sight }>();

  /** The cue that puts a mark on its subject, or clears it. */
  async set(
    mark: Mark,
    subject: Subject | null,
    hugs = false,
  ): Promise<Extract<Cue, { kind: Mark }>> {
    for (const { element } of this.followed.get(mark)?.held ?? []) release(element);
    this.followed.delete(mark);
    if (!subject) return { kind: mark, box: null };
    const { others = [], scale, note } = subject;
    const held = [subject, ...others].map(({ found }) => ({ found, hugs }));
    const sight = await sightOf(held);
    this.followed.set(mark, { held, sight });
    return { kind: mark, ...sight, scale, note: note ? { text: note } : undefined };
  }

  /** A cue for each mark whose element has moved, gone or come back. */
  async moves(page: Page): Promise<Cue[]> {
    const cues: Cue[] = [];
    for (const [mark, followed] of this.followed) {
      const { held } = followed;
      const sight = locatorOf(held[0]!.found).page() === page ? await sightOf(held) : UNSEEN;
      if (JSON.stringify(sight) !== JSON.stringify(followed.sight))
        cues.push({ kind: 'moved', mark, ...sight });
      followed.sight = sight;
    }
    return cues;
  }
}

function release(element: ElementHandle | undefined): void {
  element?.dispose().catch(() => {});
}

async function sightOf(all: Held[]): Promise<Sight> {
  const sights = await Promise.all(all.map(measure));
  if (sights.length === 1) return sights[0]!;
  const boxes = sights.flatMap(({ box }) => box ?? []);
  return boxes.length > 0
    ? { box: boxes.reduce(union), covers: sights.flatMap(({ covers }) => covers) }
    : UNSEEN;
}

async function look({ element, hugs }: Held): Promise<Sight | undefined> {
  const ask = (
    it: Element,
    [key, hugs]: readonly [string, boolean],
  ): ReturnType<SurveyApi['sight']> | undefined =>
    (Reflect.get(globalThis, Symbol.for(key)) as SurveyApi | undefined)?.sight(it, hugs);
  const [box, own] = await Promise.all([
    element?.boundingBox(),
    element?.evaluate(ask, [SURVEY_KEY, hugs] as const),
  ]).catch(() => []);
  if (!box) return undefined;
  if (!own) return own === null ? UNSEEN : { box, covers: [] };
  const onPage = (one: Box): Box => toScreen(one, { x: -box.x, y: -box.y, scale: 1 });
  return { box: onPage(own.box), covers: own.covers.map(onPage), lines: own.lines?.map(onPage) };
}

async function measure(held: Held): Promise<Sight> {
  const sight = await look(held);
  if (sight) return sight;
  // The app may have replaced the element with one like it.
  release(held.element);
  const [first, ...others] = await locatorOf(held.found)
    .elementHandles()
    .catch(() => []);
  others.forEach(release);
  held.element = first as ElementHandle<Element> | undefined;
  return (await look(held)) ?? UNSEEN;
}
