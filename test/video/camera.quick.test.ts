import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ASPECTS } from '../../src/demo/looks.js';
import { readingTime } from '../../src/demo/pacing.js';
import { parseStep } from '../../src/demo/parse-step.js';
import { estimateDuration } from '../../src/demo/traits.js';
import type { Survey } from '../../src/video/survey.js';
import { contrast } from '../../src/overlay/brand.js';
import { resolveTheme } from '../../src/overlay/theme.js';
import type { Box } from '../../src/overlay/cues.js';
import { areaOf, centreOf, contains, grow, intersection } from '../../src/overlay/geometry.js';
import { viewAt } from '../../src/video/film/camera.js';
import { plainZoom } from '../../src/video/film/zoom.js';
import { page, pictureOf, Rehearsal, text, VIEWPORT, withPopup } from './takes.js';

const field = (x: number, y: number): Box => ({ x, y, width: 200, height: 32 });
const TOAST = { x: 960, y: 640, width: 300, height: 56 };

const place = fc.tuple(fc.nat(1080), fc.nat(688)).map(([x, y]) => field(x, y));
const step = fc.oneof<fc.Arbitrary<(take: Rehearsal) => unknown>[]>(
  place.map((box) => (take) => take.click(box)),
  place.map((box) => (take) => take.click(box, page())),
  fc.tuple(place, place).map(
    ([box, popup]) =>
      (take) =>
        take.click(box, withPopup(take.survey, { ...popup, height: 32 })),
  ),
  fc.tuple(place, fc.nat(3000)).map(
    ([box, ms]) =>
      (take) =>
        take.type(box, ms),
  ),
  place.map((box) => (take) => take.ring(box)),
  fc.nat(3000).map((ms) => (take) => take.wait(ms)),
  fc.constantFrom(
    (take: Rehearsal) => take.say('Every draft saves itself as you write.'),
    (take: Rehearsal) => take.card('Next'),
  ),
);
const films = fc
  .sample(
    fc.tuple(
      fc.array(step, { minLength: 3, maxLength: 12, size: 'max' }),
      fc.constantFrom(...ASPECTS),
    ),
    { seed: 7, numRuns: Number(process.env.FILMS ?? 30) },
  )
  .map(([steps, aspect], index) => {
    const take = new Rehearsal();
    for (const one of steps) one(take);
    return take.edit({ aspect }, 1 + (index % 2));
  });

describe('the camera, whatever the steps', () => {
  it('opens wide, stays on the window, and never jumps', () => {
    for (const { moves, lens, durationMs } of films) {
      const { window, stage } = lens!;
      expect(contains(viewAt(moves, 0).crop, window)).toBe(true);
      let [last, leap] = [viewAt(moves, 0), 0];
      for (let time = 0; time < durationMs; time += 1000 / 60) {
        const view = viewAt(moves, time);
        const [from, to] = [centreOf(last.crop), centreOf(view.crop)];
        leap = Math.max(
          leap,
          Math.hypot(to.x - from.x, to.y - from.y) / window.width,
          Math.abs(Math.log(view.scale / last.scale)),
        );
        last = view;
      }
      expect(leap).toBeLessThan(0.05);
      for (const {
        view: { crop, scale },
      } of moves) {
        expect(areaOf(intersection(window, crop))).toBeGreaterThan(0.6 * areaOf(crop));
        expect(
          Math.max((crop.width * scale) / stage.width, (crop.height * scale) / stage.height),
        ).toBeLessThan(1.001);
      }
    }
  });

  it('holds each shot for 1.5 s, and goes out and in again only for a longer look', () => {
    for (const { moves, durationMs } of films) {
      moves.forEach(({ view, end, isHidden }, index) => {
        const [before, next] = [moves[index - 1], moves[index + 1]];
        const isDip =
          before &&
          next &&
          !isHidden &&
          !next.isHidden &&
          Math.min(before.view.scale, next.view.scale) > 1.2 * view.scale;
        expect((next?.start ?? durationMs) - end).toBeGreaterThan(isDip ? 1799 : 1499);
      });
    }
  });

  it('rests on what is clicked, typed in or ringed, close enough to read it', () => {
    for (const { moves, events, notes } of films) {
      let aimed!: Box;
      events.forEach((event, index) => {
        if (event.kind === 'aim') aimed = event.box!;
        const box =
          event.kind === 'click'
            ? aimed
            : event.kind === 'typing' || event.kind === 'highlight'
              ? event.box
              : null;
        if (!box) return;
        const until =
          event.kind === 'click'
            ? event.at
            : events.slice(index + 1).find(({ kind }) => kind === event.kind)?.at;
        expect(
          moves.filter(
            ({ start, end, isHidden }) =>
              !isHidden && start < (until ?? Infinity) - 1 && end > event.at + 1,
          ),
        ).toEqual([]);
        expect(contains(viewAt(moves, event.at).crop, box)).toBe(true);
      });
      expect(notes.filter((note) => !note.includes('dead air'))).toEqual([]);
    }
  });

  it('ends wide under a closing card', () => {
    const { moves, lens } = new Rehearsal().type(field(40, 100)).card('Bye', 'last').edit();
    expect(moves.map(({ view }) => view.scale === lens!.wide)).toEqual([true, false, true]);
  });

  it('shows no ring while something is typed or a card is up', () => {
    for (const { events } of films) {
      events.forEach((event, index) => {
        if (event.kind !== 'typing' && event.kind !== 'chapter') return;
        const rings = events.filter((one) => one.kind === 'highlight' && one.at <= event.at);
        const last = rings.findLast(
          (one) => one.at < event.at || events.indexOf(one) < index || !('box' in one && one.box),
        );
        if (event.kind === 'chapter' || event.box)
          expect(last ?? { box: null }).toMatchObject({ box: null });
      });
    }
  });

  it('keeps the order of events, and leaves each subtitle its time', () => {
    for (const { events } of films) {
      const said = events.filter(({ kind }) => kind === 'subtitle' || kind === 'chapter');
      said.slice(1).forEach(({ at }, index) => {
        if ('text' in said[index]! && said[index].text)
          expect(at - said[index].at).toBeGreaterThan(2700);
      });
    }
  });
});

describe('shots', () => {
  it('are shared by neighbouring fields', () => {
    const { moves } = new Rehearsal()
      .type(field(285, 200))
      .type(field(285, 250))
      .click(field(285, 300))
      .edit();
    expect(moves).toHaveLength(2);
    expect((14 * moves[1]!.view.scale * 700) / 1920).toBeGreaterThanOrEqual(10);
  });

  it('pan from corner to corner, without going out between', () => {
    const { moves, lens } = new Rehearsal().type(field(40, 100)).type(field(1020, 630)).edit();
    expect(moves.map(({ view }) => view.scale > 1.5 * lens!.wide)).toEqual([false, true, true]);
  });

  it('go past the window, to get a button out of its corner', () => {
    const button = { x: 1190, y: 16, width: 80, height: 32 };
    const { moves, lens } = new Rehearsal().click(button).edit();
    const seen = pictureOf(lens!, moves[1]!.view);
    expect((centreOf(button).x - seen.x) / seen.width).toBeLessThan(0.88);
  });

  it('follow the caret in a large editor', () => {
    const take = new Rehearsal();
    const line = text(900, 660, 200);
    const caret = { x: 1100, y: 660, width: 1, height: 14 };
    take.type({ x: 20, y: 90, width: 1240, height: 610 });
    // Typed at the focus, with no click.
    take.facts.splice(2, 3);
    take.facts.splice(-2, 1, {
      kind: 'survey',
      at: take.now,
      survey: { ...take.survey, inks: [...take.survey.inks, line], caret },
    });
    const { moves, notes } = take.edit();
    expect([contains(moves[1]!.view.crop, line), moves.length, notes]).toEqual([true, 2, []]);
  });

  it('show a result that appears elsewhere', () => {
    const take = new Rehearsal();
    const { moves } = take.click(field(40, 100), withPopup(take.survey, TOAST)).edit();
    expect(contains(moves.at(-1)!.view.crop, TOAST)).toBe(true);
  });

  it('hold the tooltip of a title', () => {
    const take = new Rehearsal().click(field(700, 340));
    const point = { x: 1000, y: 600 };
    take.facts.splice(-2, 0, { kind: 'tooltip', text: 'Archived in May', point, at: take.now });
    expect(
      contains(take.edit().moves[1]!.view.crop, { x: 1000, y: 628, width: 110, height: 24 }),
    ).toBe(true);
  });

  it.each([1.5, 4])('stay close on typing at speed %d', (times) => {
    const { moves, lens } = new Rehearsal()
      .speed(times)
      .type(field(285, 200))
      .type(field(285, 250))
      .edit();
    expect(moves.at(-1)!.view.scale).toBeGreaterThan(1.3 * lens!.wide);
  });

  it('stay put when a toast leaves by itself', () => {
    const bare = page();
    expect(
      new Rehearsal(withPopup(bare, TOAST)).click(field(40, 100), bare).edit().moves,
    ).toHaveLength(2);
  });

  it('have a dialog in their middle', () => {
    const dialog = { x: 440, y: 240, width: 400, height: 240 };
    const shaded = { ...page(), inks: page().inks.map((ink) => ({ ...ink, dim: true })) };
    const { crop } = new Rehearsal(withPopup(shaded, dialog)).type(field(460, 400)).edit().moves[1]!
      .view;
    expect(contains(crop, dialog)).toBe(true);
    expect(Math.abs(centreOf(crop).x - 640)).toBeLessThan(40);
  });

  it('show a wide dialog whole as it opens, and as it is closed', () => {
    const dialog = { x: 20, y: 20, width: 1240, height: 560 };
    const open = { ...withPopup({ ...page(), inks: [] }, dialog), isShaded: true };
    const take = new Rehearsal().click(field(40, 100), open).type(field(60, 200));
    const { moves, events, notes } = take.click(field(1040, 530), page()).edit();
    const closes = events.findLast(({ kind }) => kind === 'click')!.at;
    const showing = [moves[2]!.view, viewAt(moves, closes)];
    expect(showing.map(({ crop }) => contains(crop, dialog))).toEqual([true, true]);
    expect(notes).toEqual([]);
  });

  it('end in gutters, and hold the label with its field', () => {
    const survey = page();
    const label = text(530, 330, 90);
    const { moves, lens } = new Rehearsal({ ...survey, inks: [...survey.inks, label] })
      .type(field(530, 350))
      .edit();
    const seen = pictureOf(lens!, moves[1]!.view);
    const isCut = (ink: Box): boolean => !contains(seen, ink) && intersection(seen, ink) !== null;
    expect(contains(moves[1]!.view.crop, label)).toBe(true);
    expect(survey.inks.filter(isCut)).toEqual([]);
  });

  it('show a new page across its width, and turn to it while they move', () => {
    const take = new Rehearsal().click(field(1020, 100), page());
    const { moves, pictureTimes } = take.wait(2000).edit({}, 1, false, [500 + 700 + 160]);
    const { view, start, end } = moves.at(-1)!;
    expect(view.crop).toMatchObject({ x: 0, width: 1280 });
    expect(contains(view.crop, grow(take.survey.inks[0]!, 20))).toBe(true);
    expect([start < pictureTimes[0]!, pictureTimes[0]! < end]).toEqual([true, true]);
  });

  it('show all of the page that a goto jumps to, and not one that it waited out', () => {
    const take = new Rehearsal().type(field(1020, 630)).wait(1000);
    take.now += 1000;
    take.facts.push({ kind: 'address', url: 'https://shop.test/edit', at: take.now - 400 });
    const shown = [take.now - 400, take.now];
    const sparse = { ...page(), inks: [text(300, 200, 260, 28), text(300, 260, 400)] };
    take.goto('https://shop.test/', sparse).ring(field(300, 250));
    const { moves, pictureTimes } = take.edit({}, 1, false, shown);
    expect(contains(moves[2]!.view.crop, { x: 0, y: 0, width: 1280, height: 500 })).toBe(true);
    expect(pictureTimes[1]! - pictureTimes[0]!).toBeLessThan(1);
  });

  it('turn to a page that the app opens by itself while they move, not after', () => {
    const take = new Rehearsal().type(field(40, 100));
    const arrives = (take.now += 600);
    take.facts.push({ kind: 'address', url: 'https://shop.test/edit', at: arrives });
    take.survey = { ...page(), inks: page().inks.map((ink) => ({ ...ink, x: ink.x / 2 + 600 })) };
    take.now += 400;
    const { moves, pictureTimes } = take.click(field(1020, 200)).edit({}, 1, false, [arrives]);
    const { start, end } = moves[2]!;
    expect(pictureTimes[0]).toBeGreaterThan(start);
    expect(pictureTimes[0]).toBeLessThan(end);
  });

  it('lean in on a ring, even around large text', () => {
    const heading = { x: 36, y: 36, width: 268, height: 36 };
    const { moves, lens } = new Rehearsal().goto('https://shop.test/', page()).ring(heading).edit();
    expect(moves.at(-1)!.view.scale).toBeGreaterThan(1.6 * lens!.wide);
  });

  it('stay where they are while a tall menu opens and is chosen from', () => {
    const take = new Rehearsal();
    const [bare, menu] = [take.survey, { x: 285, y: 232, width: 200, height: 420 }];
    take.type(field(285, 150)).click(field(285, 200), withPopup(bare, menu));
    take.click(field(285, 240), bare).type(field(285, 300));
    expect(take.edit().moves).toHaveLength(2);
  });

  it('are led by the cursor', () => {
    const take = new Rehearsal().type(field(40, 100)).click(field(1020, 630), page());
    const { events, moves } = take.edit();
    const journey = events.findLast((event) => event.kind === 'cursor')!;
    expect(journey.at).toBeLessThan(moves[2]!.end);
  });

  it('obey a zoom step', () => {
    const { moves, lens } = new Rehearsal().zoom(field(530, 350), 3).wait(1000).edit();
    expect(moves[1]!.view.scale).toBeCloseTo(3 * lens!.wide);
    expect(contains(moves[1]!.view.crop, field(530, 350))).toBe(true);
  });

  it('show the start of what is too wide for a plain zoom', () => {
    const row = { x: 30, y: 290, width: 1200, height: 40 };
    const view = plainZoom(VIEWPORT, row, 2, page())!;
    expect(view).toMatchObject({ width: 640, height: 360 });
    expect(contains(view, { ...row, width: 400 })).toBe(true);
  });
});

describe('a ring', () => {
  const ringsOf = (take: Rehearsal) => {
    const { events, moves, notes } = take.edit();
    const rings = events.flatMap((event) =>
      event.kind === 'highlight' && event.box ? { box: event.box, ...viewAt(moves, event.at) } : [],
    );
    return { rings, notes };
  };
  const ROW = { x: 30, y: 294, width: 1200, height: 30 };

  it('on a row too wide to read shows once and whole, and gets a note', () => {
    const { rings, notes } = ringsOf(new Rehearsal().ring(ROW));
    expect(rings.map(({ crop, box }) => contains(crop, box) && box.width > 1130)).toEqual([true]);
    expect(notes).toEqual([expect.stringMatching(/^Step 1: text too small.*smaller part/)]);
  });

  it('on a row that would be a smudge shows its start, and gets a note', () => {
    const inks = page().inks.map((ink) => ({ ...ink, size: 11 }));
    const { rings, notes } = ringsOf(new Rehearsal({ ...page(), inks }).ring(ROW));
    expect((11 * rings[0]!.scale * 700) / 1920).toBeGreaterThanOrEqual(10);
    expect(contains(rings[0]!.crop, { ...ROW, x: 40, width: 600 })).toBe(true);
    expect(notes).toEqual([expect.stringMatching(/^Step 1: the subject is clipped/)]);
  });

  it('leaves out the blank end of a row, if the rest can then be read', () => {
    const survey = { ...page(), inks: [text(40, 302, 500)] };
    const { rings } = ringsOf(new Rehearsal(survey).ring(ROW));
    expect(rings).toHaveLength(1);
    expect(rings[0]!.box.width).toBeCloseTo(510, -1.3);
  });

  it('strikes through no text', () => {
    const inks = [text(500, 300, 120), text(500, 320, 60), text(440, 260, 110)];
    const { rings } = ringsOf(
      new Rehearsal({ ...page(), inks }).ring({ x: 500, y: 250, width: 200, height: 66 }),
    );
    const line = grow(rings[0]!.box, 5);
    expect(
      inks.map((ink) => (contains(line, ink) ? 'in' : intersection(line, ink) ? 'cut' : 'out')),
    ).toEqual(['in', 'out', 'in']);
  });
});

describe('timing', () => {
  it('opens on a first card, looks at the app after it, and holds a last card for its own time', () => {
    const { events, moves, durationMs } = new Rehearsal()
      .card('Hello', 'first')
      .click(field(40, 100))
      .card('Bye', 'last')
      .edit();
    const [first, last] = events.filter(({ kind }) => kind === 'chapter');
    expect(first!.at).toBe(500);
    expect(moves[1]!.start).toBeGreaterThanOrEqual(3000 + 1500);
    expect(durationMs - last!.at).toBeCloseTo(3000);
  });

  it('keeps the cursor on a tooltip until that has been read', () => {
    const title = 'Removes every draft that is older than a month';
    const { events } = new Rehearsal().hover(field(40, 100), title).wait(3000).edit();
    const [shown, gone] = events.filter(({ kind }) => kind === 'tooltip' || kind === 'idle');
    expect(gone!.at - shown!.at).toBeGreaterThan(readingTime(title));
  });

  it('lets a result be seen before it announces the next action', () => {
    const take = new Rehearsal();
    take.click(field(1000, 560), withPopup(take.survey, TOAST)).say('Next.').click(field(40, 100));
    const { events, moves } = take.edit();
    const said = events.find(({ kind }) => kind === 'subtitle')!;
    expect(said.at).toBeGreaterThan(moves[2]!.start - 500);
  });

  it('loads the page of a goto under the card before it', () => {
    const { events, pictureTimes } = new Rehearsal()
      .click(field(40, 100))
      .card('Now, the shopper')
      .goto('https://shop.test/', page())
      .say('Here she comes.')
      .edit({}, 1, false, [500 + 1260 + 2500]);
    const [card, said] = events.filter(({ kind }) => kind === 'chapter' || kind === 'subtitle');
    expect(pictureTimes[0]! - card!.at).toBeLessThan(700);
    expect(said!.at - card!.at).toBeCloseTo(3200, 0);
  });

  it('clears a subtitle that the steps have long left behind', () => {
    const take = new Rehearsal().say('A name.');
    for (let count = 0; count < 10; count++) take.click(field(285, 200));
    const [said, cleared] = take.edit().events.filter(({ kind }) => kind === 'subtitle');
    expect(cleared!.at - said!.at).toBeGreaterThan(4400);
    expect(cleared!.at - said!.at).toBeLessThan(8000);
  });

  it('keeps a subtitle for a ring on the page that its steps have opened', () => {
    const take = new Rehearsal().say('Search finds it.').click(field(40, 100), page());
    const { events } = take
      .ring(field(285, 200))
      .wait(1500)
      .click(field(285, 300))
      .wait(2000)
      .edit();
    const cleared = events.find((event) => event.kind === 'subtitle' && !event.text)!;
    const ringEnd = events.findLast(({ kind }) => kind === 'highlight')!;
    expect(cleared.at).toBeGreaterThan(ringEnd.at - 1);
  });

  it('keeps to the announced length when the camera has little to do', () => {
    const take = new Rehearsal();
    for (let count = 0; count < 8; count++) take.click(field(285, 200));
    const announced = estimateDuration(Array(8).fill(parseStep({ click: 'next' })), 'film');
    const { durationMs } = take.edit({}, announced / (take.now + 1200));
    expect(Math.abs(durationMs / announced - 1)).toBeLessThan(0.1);
  });

  it('gets to its targets sooner when it would overrun the announced length', () => {
    const take = new Rehearsal();
    for (let count = 0; count < 8; count++) take.type(field(285, 200));
    const [easy, tight] = [take.edit({}, 1.1), take.edit({}, 0.85)];
    expect(tight.durationMs).toBeLessThan(easy.durationMs - 1000);
    const { events } = tight;
    events.forEach((event, index) => {
      if (event.kind !== 'cursor') return;
      const click = events.slice(index).find(({ kind }) => kind === 'click')!;
      expect(event.at + event.duration).toBeLessThan(click.at);
    });
  });

  it('lets a control answer before the camera leaves it', () => {
    const { events, moves } = new Rehearsal().click(field(40, 100)).type(field(1020, 630)).edit();
    expect(moves[2]!.start - events.find(({ kind }) => kind === 'click')!.at).toBeGreaterThan(600);
  });

  it('clears a subtitle that has been read when its page goes, and only then', () => {
    const endsOf = (result?: Survey) => {
      const { events } = new Rehearsal()
        .say('Here are the orders.')
        .wait(2000)
        .click(field(40, 100), result)
        .wait(2000)
        .edit();
      const click = events.find(({ kind }) => kind === 'click')!;
      return events.flatMap((event) =>
        event.kind === 'subtitle' && !event.text
          ? event.at - click.at < 600 && event.at > click.at
          : [],
      );
    };
    expect([endsOf(page()), endsOf()]).toEqual([[true], []]);
  });
});

describe('a brand colour', () => {
  it('gives a ring, cards and subtitles that can be seen, whatever it is', () => {
    fc.assert(
      fc.property(fc.nat(0xffffff), fc.boolean(), (rgb, darkApp) => {
        const brand = `#${rgb.toString(16).padStart(6, '0')}`;
        const { backdrop, glow, highlight, chapter } = resolveTheme(
          { brand },
          { film: true, darkApp },
        );
        expect(contrast(highlight.color, darkApp ? '#16161c' : '#ffffff')).toBeGreaterThanOrEqual(
          3,
        );
        expect(contrast(highlight.note, highlight.plate!)).toBeGreaterThanOrEqual(4.5);
        for (const ground of [...backdrop!, glow!])
          expect(contrast(chapter.color, ground)).toBeGreaterThan(4.5);
      }),
      { seed: 7, numRuns: 300 },
    );
  });
});

describe('notes', () => {
  it('name the step with small text, a long subtitle, dead air or a clipped subject', () => {
    const take = new Rehearsal().type(field(285, 200)).say('word '.repeat(20)).wait(12_000);
    const { notes } = take
      .zoom({ x: 30, y: 290, width: 1200, height: 40 }, 2)
      .edit({ look: 'plain' });
    expect(notes).toEqual([
      expect.stringMatching(/^Step 1: text too small, down to 7.7 px/),
      expect.stringMatching(/^Step 2: subtitle too long, at 100 characters/),
      expect.stringMatching(/^Step 3: 6.2 s of dead air/),
      expect.stringMatching(/^Step 4: the subject is clipped/),
    ]);
  });
});

describe('the contact sheet', () => {
  it('of a preview has the picture of a step before its frame, also where the camera leaves early', () => {
    const { events, pictureTimes } = new Rehearsal()
      .type(field(40, 100), 3000)
      .type(field(1020, 630))
      .edit({}, 1, true);
    const frames = events.filter((event) => event.kind === 'still' && event.label);
    expect(frames.map(({ at }, index) => pictureTimes[index]! <= at)).toEqual([true, true]);
  });

  it('shows each beat once, cards included, under its steps', () => {
    const take = new Rehearsal()
      .card('Hello')
      .say('First.')
      .type(field(285, 200))
      .wait(100)
      .say('Second.')
      .card('Bye');
    const labels = take
      .edit()
      .events.flatMap((event) => (event.kind === 'still' && event.label) || []);
    expect(labels).toEqual(['1 chapter', '2–3 type', '4–5', '6 chapter']);
  });
});
