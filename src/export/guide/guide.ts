import type { Naming } from '../../dom/naming.js';
import type { Box, Note } from '../../overlay/cues.js';
import { contains, grow } from '../../overlay/geometry.js';
import { notePlaces } from '../../overlay/layers/note.js';
import { draw, lookOf, placeOf, type NumberedMark } from '../draw.js';
import { SIGNATURE, type Files } from '../formats.js';
import { instruction, nameIn } from '../../steps/instruction.js';
import { addPicture } from '../publish.js';
import type { Action, Moment, Photo, Story, View } from '../story.js';
import { apart, cropTo } from './crop.js';
import { escapeText, image, listItem, paragraph, sentence } from './markdown.js';

interface Figure {
  photo: Photo;
  marks: NumberedMark[];
  /** What else the crop must hold. With no marks either, it is the whole page. */
  holds?: Box[];
  alt: string;
}

/** The actions that share a picture with `first`: the fields of its form that are in view together. */
function formFrom(first: Action, following: Moment[]): Action[] {
  const fields = [first];
  for (const moment of first.filled?.box ? following : []) {
    if (moment.kind === 'subtitle' || moment.kind === 'view' || movesOn(moment)) continue;
    if (moment.kind !== 'action' || !moment.filled?.box) break;
    const forms = new Set([...fields, moment].flatMap(({ subject }) => subject?.form ?? []));
    if (forms.size > 1 || !fields.every((field) => moment.filled!.others.has(field))) break;
    fields.push(moment);
  }
  return fields;
}

const movesOn = (moment: Moment): boolean =>
  moment.kind === 'action' && moment.step.kind === 'press' && /\bTab$/i.test(moment.step.keys);

const isSame = (a?: Box, b?: Box): boolean =>
  a !== undefined && b !== undefined && contains(grow(a, 4), b) && contains(grow(b, 4), a);

/** At its usual distance, a field's ring would cross the label above it. */
const hugging = (box: Box): Box => (box.height < 28 ? box : grow(box, -3));

/** Chooses the pictures of a guide. */
class Illustrator {
  readonly numbers = new Map<Moment, number>();
  readonly figures = new Map<Moment, Figure>();
  private readonly sharing = new Set<Action>();
  /** A ring on what the next action aims at leaves its note to that action's picture. */
  private readonly notes = new Map<Action, Note | undefined>();
  private lastPng?: Buffer;
  private subtitle?: string;

  constructor(private readonly story: Story) {
    const { moments } = story;
    for (const moment of moments) {
      if (moment.kind === 'action') this.numbers.set(moment, this.numbers.size + 1);
    }
    moments.forEach((moment, at) => {
      if (moment.kind === 'subtitle') this.subtitle = moment.text ?? undefined;
      if (moment.kind === 'view') this.view(moment, moments.slice(at + 1));
      if (moment.kind === 'action' && !this.sharing.has(moment))
        this.action(moment, moments.slice(at + 1));
      if (moment.kind === 'action') this.subtitle = undefined;
      this.lastPng = this.figures.get(moment)?.photo.png ?? this.lastPng;
    });
  }

  private marked(subjects: (Naming | undefined)[]): string {
    const names = [...new Set(subjects.flatMap((it) => nameIn(it, this.story.hide) ?? []))];
    const list = new Intl.ListFormat('en').format(names.map((name) => `“${name}”`));
    return `The screen with ${list || 'the place for this step'} marked`;
  }

  private view(view: View, following: Moment[]): void {
    const { photo, ring, zoom, subject } = view;
    const next = following.find(({ kind }) => kind !== 'subtitle');
    const isSaidAgain = next?.kind === 'action' && isSame(next.aims[0]?.box, zoom ?? ring?.box);
    if (subject && isSaidAgain && !(ring?.note && next.filled))
      return void this.notes.set(next, zoom ? undefined : ring?.note);
    if (!subject && photo.png === this.lastPng) return;
    const shown = subject && !zoom ? ring : undefined;
    const about = shown?.note?.text ?? this.subtitle;
    this.figures.set(view, {
      photo,
      marks: shown ? [shown] : [],
      holds: zoom && [zoom],
      alt: `${shown ? this.marked([subject]) : 'The screen at this point'}${about ? `: ${about}` : ''}`,
    });
  }

  private action(action: Action, following: Moment[]): void {
    if (action.filled?.box) return this.form(formFrom(action, following));
    const aim = action.arrival ?? action.aims.at(-1) ?? action.filled;
    if (!aim || movesOn(action)) return;
    const { box, panel } = placeOf(this.story, action, aim);
    // A key has no place, and the field that it goes to has just been shown.
    if (action.step.kind === 'press' && aim.photo.png === this.lastPng) return;
    const number = this.numbers.get(action);
    const to = action.destination?.box;
    this.figures.set(action, {
      photo: aim.photo,
      marks: [
        ...(box ? [{ box, number, note: this.notes.get(action) }] : []),
        ...(to ? [{ box: to }] : []),
      ],
      holds: panel && [panel],
      alt: panel
        ? 'The question that the browser asks, with the answer marked'
        : box
          ? this.marked([action.subject, action.destination])
          : `The screen at step ${number}`,
    });
  }

  private form(fields: Action[]): void {
    const last = fields.at(-1)!;
    const { photo, box, others } = last.filled!;
    const marks = fields
      .map((it) => ({ box: others.get(it) ?? box!, number: this.numbers.get(it) }))
      .filter((mark, at, all) => !all.slice(at + 1).some((it) => isSame(it.box, mark.box)));
    for (const field of fields) this.sharing.add(field);
    this.figures.set(last, {
      photo,
      marks: apart(marks.map((mark) => hugging(mark.box))).map((box, at) => ({
        ...marks[at],
        box,
      })),
      alt: this.marked(fields.map(({ subject }) => subject)),
    });
  }
}

/** `index.md` and its pictures. */
export async function guide(story: Story): Promise<Files> {
  const { numbers, figures } = new Illustrator(story);
  const files: Files = new Map();
  const encoding = new Map<Moment, Promise<Buffer>>();
  for (const [moment, { photo, marks, holds = [] }] of figures) {
    const notes = marks.flatMap(({ box, note }) =>
      note ? notePlaces(lookOf(story), grow(box, 6), note)[0]!.box : [],
    );
    const area = cropTo(photo, [...marks.map(({ box }) => box), ...holds, ...notes]);
    encoding.set(moment, (await draw(story, photo, area, marks)).encode('png'));
  }

  const blocks = [`# ${escapeText(story.title)}`];
  if (story.description) blocks.push(paragraph(story.description));
  for (const [at, moment] of story.moments.entries()) {
    const [number, png] = [numbers.get(moment), await encoding.get(moment)];
    const file = png && addPicture(files, number ? `step-${number}` : 'view', 'png', png);
    const picture = file ? [image(figures.get(moment)!.alt, file)] : [];
    if (moment.kind === 'chapter' && (at > 0 || moment.title !== story.title))
      blocks.push(`## ${escapeText(moment.title)}`);
    if ('text' in moment && moment.text && moment.text !== story.description)
      blocks.push(paragraph(moment.text));
    if (moment.kind !== 'action') blocks.push(...picture);
    else blocks.push(listItem(number!, [...sentence(instruction(moment, story.hide)), ...picture]));
  }
  // The one kind of comment that MDX and every other dialect hide.
  blocks.push(`[//]: # "${SIGNATURE}. Change the demo, since the next export replaces this file."`);
  return files.set('index.md', `${blocks.join('\n\n')}\n`);
}
