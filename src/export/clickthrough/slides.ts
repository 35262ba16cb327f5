import type { Box } from '../../overlay/cues.js';
import {
  areaOf,
  boxOf,
  centreOf,
  contains,
  grow,
  intersection,
  union,
} from '../../overlay/geometry.js';
import { placeOf } from '../draw.js';
import { instruction, nameIn, plainText, type Phrase } from '../../steps/instruction.js';
import type { Action, Moment, Photo, Story, View } from '../story.js';
import { SIDES, type Side, type Slide } from './deck.js';

/** A slide whose pictures are still photos. */
export interface Draft extends Omit<Slide, 'picture' | 'typing' | 'alt'> {
  photo: Photo;
  typed?: { photo: Photo; box: Box; text: string; isSecret: boolean };
}

/** A middling callout, in the app's pixels. */
const CALLOUT = { width: 340, height: 120, gap: 20 };

function sidesFor({ survey }: Photo, anchor: Box): Side[] {
  const { width, height, gap } = CALLOUT;
  const middle = centreOf(anchor);
  const [x, y] = [middle.x - width / 2, middle.y - height / 2];
  const corners = {
    below: { x, y: anchor.y + anchor.height + gap },
    above: { x, y: anchor.y - gap - height },
    right: { x: anchor.x + anchor.width + gap, y },
    left: { x: anchor.x - gap - width, y },
  };
  const covered = (side: Side): number =>
    survey.inks.reduce(
      (sum, ink) =>
        sum + areaOf(intersection(ink, { ...corners[side], width, height })) * (ink.dim ? 0.2 : 1),
      500 * SIDES.indexOf(side),
    );
  return SIDES.toSorted((a, b) => covered(a) - covered(b));
}

function viewSlide({ photo, ring, zoom }: View): Draft {
  const box = zoom ?? ring?.box;
  const seen = (box && intersection(box, boxOf(photo.area))) ?? undefined;
  return {
    photo,
    label: 'Next',
    ring: seen,
    anchor: seen,
    note: zoom ? undefined : ring?.note?.text,
  };
}

function actionSlides(story: Story, action: Action): Draft[] {
  const { step, aims, filled, subject, destination } = action;
  const whole = instruction(action, story.hide);
  return aims.map((aim, at) => {
    const { box, panel } = placeOf(story, action, aim);
    const name = nameIn(subject, story.hide);
    const opens = at === 0 && aims.length > 1 && name;
    const words: Phrase[] = opens ? ['Open ', { is: 'name', text: name }] : whole;
    const seen = (box && intersection(box, boxOf(story.viewport))) ?? undefined;
    const types = step.kind === 'type' || step.kind === 'fill';
    const field = filled?.box ?? seen;
    return {
      photo: aim.photo,
      instruction: words,
      label: plainText(words),
      hotspot: seen,
      ring: destination?.box,
      anchor: panel ?? (seen && destination?.box ? union(seen, destination.box) : seen),
      typed:
        types && filled && field && step.text && !subject?.isPicked
          ? {
              photo: filled.photo,
              box: field,
              text: story.hide(step.text),
              isSecret: subject?.hides !== undefined,
            }
          : undefined,
    };
  });
}

/** A ring says nothing new where the next slide is about the same thing and can take its words. */
function isRedundant(view: Draft, hasOwnWords: boolean, following: Moment[]): boolean {
  const at = following.findIndex(({ kind }) => kind !== 'subtitle');
  const next = following[at];
  const box =
    next?.kind === 'action'
      ? next.aims[0]?.box
      : next?.kind === 'view' && !next.subject && next.ring?.box;
  if (!view.ring || !box || (hasOwnWords && at > 0)) return false;
  return contains(grow(box, 4), view.ring) && contains(grow(view.ring, 4), box);
}

/** A slide for each click, each thing to look at and each chapter. */
export function slidesOf(story: Story): { drafts: Draft[]; closing?: Slide['card'] } {
  const { moments } = story;
  const drafts: Draft[] = [];
  let cards: NonNullable<Slide['card']>[] = [];
  let subtitle: string | undefined;
  /** That of a ring which has no slide of its own. */
  let note: string | undefined;
  const isNew = (): boolean => subtitle !== undefined && subtitle !== drafts.at(-1)?.subtitle;
  const add = (draft: Draft): void => {
    const { photo, anchor } = draft;
    for (const card of cards)
      drafts.push({ photo, card, label: drafts.length ? 'Continue' : 'Start' });
    cards = [];
    drafts.push({
      ...draft,
      subtitle,
      note: draft.note ?? note,
      sides: anchor && sidesFor(photo, anchor),
    });
    note = undefined;
  };
  moments.forEach((moment, at) => {
    if (moment.kind === 'subtitle') subtitle = moment.text ?? undefined;
    if (moment.kind === 'chapter') {
      cards.push({ title: moment.title, text: moment.text });
      subtitle = undefined;
    }
    if (moment.kind === 'action') actionSlides(story, moment).forEach(add);
    // A subtitle that has been read goes with the page that it spoke of.
    if (moment.kind === 'action' && moment.navigates && !isNew()) subtitle = undefined;
    if (moment.kind !== 'view') return;
    // Words that led up to the result do not describe it.
    if (!moment.subject && !isNew()) subtitle = undefined;
    const draft = viewSlide(moment);
    if (isRedundant(draft, isNew(), moments.slice(at + 1))) note = draft.note;
    else add(draft);
  });
  return { drafts, closing: cards.at(-1) };
}
