import type { Box } from '../../src/overlay/cues.js';
import { centreOf } from '../../src/overlay/geometry.js';
import { PACING, readingTime } from '../../src/demo/pacing.js';
import { edit } from '../../src/video/edit.js';
import type { Lens, View } from '../../src/video/film/framing.js';
import { videoSchema } from '../../src/video/options.js';
import { planVideo } from '../../src/video/plan.js';
import { EMPTY_SURVEY, type Ink, type Survey } from '../../src/video/survey.js';
import type { Fact, StepEnd } from '../../src/video/take.js';

export const VIEWPORT = { width: 1280, height: 720 };

let keys = 0;
export const text = (x: number, y: number, width: number, size = 14): Ink => ({
  x,
  y,
  width,
  height: size,
  size,
  key: ++keys,
});

/** A heading over a table of five columns. */
export function page(): Survey {
  const cells = Array.from({ length: 60 }, (_, at) =>
    text(40 + (at % 5) * 245, 110 + Math.floor(at / 5) * 48, 150),
  );
  return { ...EMPTY_SURVEY, inks: [text(40, 40, 260, 28), ...cells] };
}

export function withPopup(survey: Survey, box: Box): Survey {
  const inks = [...survey.inks, text(box.x + 16, box.y + 16, box.width - 32)];
  return { ...survey, inks, panels: [...survey.panels, { ...box, floats: true }] };
}

/** All that the picture shows of a view, the margins around the stage included. */
export function pictureOf({ stage, surround }: Lens, { crop, scale }: View): Box {
  const { x, y } = centreOf(crop);
  const { x: across, y: down } = surround!.margins;
  return {
    x: x - (stage.width / 2 + across[0]) / scale,
    y: y - (stage.height / 2 + down[0]) / scale,
    width: (stage.width + across[0] + across[1]) / scale,
    height: (stage.height + down[0] + down[1]) / scale,
  };
}

/** The facts that the camera would note for some steps, with no browser. */
export class Rehearsal {
  readonly facts: Fact[];
  now: number = PACING.opening;
  private steps = 0;
  private readBy = 0;
  private isClosed = false;

  constructor(public survey = page()) {
    this.facts = [{ kind: 'survey', at: 0, survey }];
  }

  private add(fact: object, ms = 0): void {
    this.facts.push({ ...fact, at: this.now } as Fact);
    this.now += ms;
  }

  private end(name: string, does: StepEnd['does'], aims = false): this {
    this.add({ kind: 'survey', survey: this.survey });
    this.add({ kind: 'step', index: this.steps++, name, does, aims, isPoster: false });
    return this;
  }

  private reach(box: Box): void {
    this.add({ kind: 'survey', survey: this.survey });
    this.add({ kind: 'aim', box });
    this.add({ kind: 'cursor', to: centreOf(box), duration: 600 }, 700);
    this.add({ kind: 'click', button: 'left' }, PACING.press);
  }

  click(box: Box, result = this.survey): this {
    this.reach(box);
    this.now += PACING.afterAction;
    this.survey = result;
    return this.end('click', 'acts', true);
  }

  hover(box: Box, title: string): this {
    this.add({ kind: 'aim', box });
    this.add({ kind: 'cursor', to: centreOf(box), duration: 600 }, 1200);
    this.add({ kind: 'tooltip', text: title, point: centreOf(box) }, readingTime(title));
    return this.end('hover', 'acts', true);
  }

  type(box: Box, ms = 1000): this {
    this.reach(box);
    this.add({ kind: 'typing', box }, ms);
    this.add({ kind: 'typing', box: null }, PACING.afterAction);
    return this.end('type', 'acts', true);
  }

  ring(box: Box): this {
    this.add({ kind: 'highlight', box }, PACING.highlight);
    return this.end('highlight', 'marks', true);
  }

  zoom(box: Box | null, scale?: number): this {
    this.add({ kind: 'zoom', box, scale }, PACING.zoom);
    return this.end('zoom', 'marks', box !== null);
  }

  say(words: string): this {
    this.now = Math.max(this.now, this.readBy);
    this.readBy = this.now + readingTime(words);
    this.add({ kind: 'subtitle', text: words }, PACING.subtitleLead);
    return this.end('subtitle', 'narrates');
  }

  card(title: string, place?: 'first' | 'last'): this {
    this.now = Math.max(this.now, this.readBy);
    this.add({ kind: 'chapter', title, place, duration: PACING.card }, PACING.card);
    this.isClosed = place === 'last';
    return this.end('chapter', 'narrates');
  }

  goto(url: string, result: Survey): this {
    this.add({ kind: 'address', url }, PACING.afterNavigation);
    this.survey = result;
    return this.end('goto', 'browses');
  }

  speed(times: number): this {
    this.add({ kind: 'speed', times });
    return this.end('speed', 'pauses');
  }

  wait(ms: number): this {
    this.now += ms;
    return this.end('wait', 'pauses');
  }

  /** `pictures` are the take's times at which the app's picture changed. */
  edit(video: object = {}, overestimate = 1, preview = false, pictures: number[] = []) {
    const endMs = Math.max(this.now, this.readBy) + (this.isClosed ? 0 : PACING.closing);
    const options = videoSchema.parse({ look: 'film', ...video });
    const plan = planVideo({
      preview,
      output: 'a.mp4',
      viewport: VIEWPORT,
      theme: {},
      video: options,
      estimateMs: endMs * overestimate,
    });
    const edited = edit(
      plan,
      this.facts,
      preview ? this.facts.flatMap(({ kind, at }) => (kind === 'step' ? at : [])) : pictures,
      endMs,
    );
    const moves = edited.events.find((event) => event.kind === 'cut')?.cut.moves ?? [];
    return { ...edited, moves, lens: plan.film?.lens };
  }
}
