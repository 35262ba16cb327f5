import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, Locator } from 'playwright';
import type { StageView } from '../../browser/audience.js';
import { locatorOf } from '../../browser/frames.js';
import type { Naming } from '../../dom/naming.js';
import { ifGone } from '../../dom/protocol.js';
import type { Box } from '../../overlay/cues.js';
import { areaOf, boxOf, contains, grow, intersection, union } from '../../overlay/geometry.js';
import { StepError } from '../../steps/engine/errors.js';
import type { Found } from '../../steps/targets/found.js';
import { pageScript } from '../../support/paths.js';
import type { Secrets } from '../../support/secrets.js';
import { snapOut } from '../../video/boxes.js';
import { Tabs } from '../../video/shoot/tabs.js';
import { EMPTY_SURVEY, type Survey } from '../../video/survey.js';
import type { Mark, Photo } from '../story.js';
import { POSE_KEY, type PoseApi, type Span } from './contract.js';

const PATIENCE_MS = 10_000;
/** A page that is just leaving cannot be photographed. */
const TRIES = 3;

type ElementCall = 'name' | 'sight' | 'present';

/** From the first character that hiding changes to the last. */
function secretSpans(texts: string[], secrets: Secrets): Span[] {
  return texts.flatMap((text, index): Span[] => {
    const hidden = secrets.hide(text);
    if (hidden === text) return [];
    let [from, fromEnd] = [0, 0];
    while (text[from] === hidden[from]) from++;
    while (fromEnd < text.length - from && text.at(-1 - fromEnd) === hidden.at(-1 - fromEnd))
      fromEnd++;
    return [[index, from, text.length - fromEnd]];
  });
}

/** Takes photos of a page at rest, and measures and names what is on it. */
export class Camera {
  readonly surveys = new Set<Survey>();
  private readonly tabs: Tabs;
  private last?: { photo: Photo; isCurrent: boolean };

  constructor(
    private readonly stage: StageView,
    private readonly density: number,
    private readonly secrets: Secrets,
  ) {
    this.tabs = new Tabs(stage, density, false);
  }

  async prepare(): Promise<void> {
    await this.stage.context.addInitScript(`${pageScript('survey')};${pageScript('pose')}`);
  }

  /** The page may have changed in ways that its layout does not tell. */
  forget(): void {
    if (this.last) this.last.isCurrent = false;
  }

  /** A dialog freezes the page, which then is as the last photo has it. */
  async photo(): Promise<Photo> {
    const area = boxOf(this.stage.viewport);
    for (let tries = 0; tries < TRIES && !this.stage.dialogOpen; await sleep(++tries * 100)) {
      const photo = await this.posed(async () => {
        const { last } = this;
        const survey = (await this.tabs.survey()) ?? EMPTY_SURVEY;
        if (last?.isCurrent && JSON.stringify(survey) === JSON.stringify(last.photo.survey))
          return last.photo;
        const png = await this.tabs.capture(area, this.density, { x: 0, y: 0 });
        return png && { png, area, survey };
      });
      if (!photo) continue;
      this.surveys.add(photo.survey);
      this.last = { photo, isCurrent: true };
      return photo;
    }
    if (this.stage.dialogOpen && this.last) return this.last.photo;
    throw new StepError('STEP_FAILED', 'The browser gave no picture of the page.');
  }

  /** Photographs an element wherever it is. `meanwhile` runs before the page is scrolled back. */
  async closeUp<T>(
    found: Found,
    padding: number,
    meanwhile: () => Promise<T>,
  ): Promise<{ photo: Photo; area: Box; isCut: boolean; seen: T }> {
    await this.posed(async () => {});
    const line = [found];
    for (let { owner } = found.place; owner; { owner } = owner.place) line.push(owner);
    try {
      const presented = [];
      for (const part of line) presented.push(await this.ask(locatorOf(part), 'present', padding));
      const page = presented.at(-1)?.page;
      const [box, shown] = [presented[0]?.box, (await this.sight([found]))?.box];
      const area = page && shown && snapOut(grow(rounded(shown), padding), 1, rounded(page));
      if (!box || !area)
        throw new StepError('STEP_FAILED', 'The element is outside the page, or has left it.');
      const fits = contains(boxOf(this.stage.viewport), area);
      const photo = await (fits ? this.photo() : this.beyondView(area, page));
      const isCut = !found.place.owner && !contains(grow(shown, 1), box);
      return { photo, area, isCut, seen: await meanwhile() };
    } finally {
      await this.inFrames('scrollBack');
    }
  }

  /** What shows of these elements, if anything does. */
  async sight(elements: Found[], asField = false): Promise<Mark | undefined> {
    const marks: Required<Pick<Mark, 'box' | 'covers'>>[] = [];
    for (const found of elements) {
      const locator = locatorOf(found);
      const seen =
        locator.page() === this.stage.page && (await this.ask(locator, 'sight', asField));
      const placed = seen ? [seen.box, ...seen.covers].map((box) => found.place.toTop(box)) : [];
      const [box, ...covers] = await Promise.all(placed).catch(ifGone([]));
      if (box) marks.push({ box, covers });
    }
    if (marks.length === 0) return undefined;
    return {
      box: marks.map(({ box }) => box).reduce(union),
      covers: marks.flatMap((it) => it.covers),
    };
  }

  /** Where an element is, if a good part of it can be seen. */
  async boxOf(found: Found): Promise<Box | undefined> {
    const { box, covers = [] } = (await this.sight([found], true)) ?? {};
    const seen = box && intersection(box, boxOf(this.stage.viewport));
    if (!seen || seen.height < Math.min(box.height - 1, 60)) return undefined;
    const isCovered = covers.some((it) => areaOf(intersection(it, seen)) > areaOf(seen) / 3);
    return isCovered ? undefined : seen;
  }

  name(found: Found): Promise<Naming | undefined> {
    return this.ask(locatorOf(found), 'name');
  }

  private async beyondView(area: Box, page: Box): Promise<Photo> {
    const clip = { ...area, x: area.x - page.x, y: area.y - page.y };
    const png = await this.posed(() =>
      this.stage.page.screenshot({ clip, fullPage: true, caret: 'initial' }),
    );
    return { png, area, survey: EMPTY_SURVEY };
  }

  private async posed<T>(work: () => Promise<T>): Promise<T> {
    await this.stage.dismiss?.();
    try {
      // Secrets are looked for here, since no page should learn one that it does not hold.
      const pose = async (frame: Frame): Promise<void> => {
        const texts = await this.inFrame(frame, 'pose', !this.secrets.isEmpty);
        const spans = secretSpans(texts ?? [], this.secrets);
        if (spans.length > 0) await this.inFrame(frame, 'conceal', spans);
      };
      await Promise.all(this.frames.map(pose));
      return await work();
    } finally {
      await this.inFrames('relax');
    }
  }

  /** One that has yet to load would never answer. */
  private get frames(): Frame[] {
    return this.stage.dialogOpen ? [] : this.stage.page.frames().filter((frame) => frame.url());
  }

  private async inFrames(call: 'relax' | 'scrollBack'): Promise<void> {
    await Promise.all(this.frames.map((frame) => this.inFrame(frame, call)));
  }

  private inFrame<Call extends Exclude<keyof PoseApi, ElementCall>>(
    frame: Frame,
    call: Call,
    ...values: Parameters<PoseApi[Call]>
  ): Promise<Awaited<ReturnType<PoseApi[Call]>> | undefined> {
    const expression = `globalThis[Symbol.for("${POSE_KEY}")]?.${call}(...${JSON.stringify(values)})`;
    return this.tabs.attempt(frame.evaluate<never>(expression), PATIENCE_MS);
  }

  /** Undefined for an element that has gone. */
  private async ask<Call extends ElementCall>(
    locator: Locator,
    call: Call,
    value?: number | boolean,
  ): Promise<ReturnType<PoseApi[Call]> | undefined> {
    if (this.stage.dialogOpen) return undefined;
    const answer = locator.evaluateAll(
      ([element], [key, call, value]) =>
        element && Reflect.get(globalThis, Symbol.for(key))?.[call](element, value),
      [POSE_KEY, call, value] as const,
    );
    return this.tabs.attempt(answer, PATIENCE_MS);
  }
}

/** Keeps the size, so that a picture's does not change with where its element happens to lie. */
function rounded({ x, y, width, height }: Box): Box {
  const { round } = Math;
  return { x: round(x), y: round(y), width: round(width), height: round(height) };
}
