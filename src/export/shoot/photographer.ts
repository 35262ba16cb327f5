import type { BrowserAudience } from '../../browser/audience.js';
import { nobody } from '../../browser/nobody.js';
import type { Stage, StageOptions } from '../../browser/stage.js';
import type { TargetField } from '../../demo/step-targets.js';
import type { Step, StepOf } from '../../demo/steps.js';
import { duringDialog, narrates, onlyDraws, traitsOf, typedBy } from '../../demo/traits.js';
import type { Box, Cue, Note, Point } from '../../overlay/cues.js';
import { isDoneByHand } from '../../steps/instruction.js';
import type { Found } from '../../steps/targets/found.js';
import { focusIn } from '../../steps/typing.js';
import type { Secrets } from '../../support/secrets.js';
import type { Survey } from '../../video/survey.js';
import type { Action, Mark, Moment, Photo, View } from '../story.js';
import { Camera } from './camera.js';

const PADDING = 16;

export interface Assignment {
  density: number;
  /** Only the `screenshot` steps, or all but those. */
  stills: boolean;
  secrets: Secrets;
}

/** The step in progress. */
interface Turn {
  step: Step;
  found: Partial<Record<TargetField, Found>>;
  action?: Action;
  box?: Box;
  point?: Point;
}

const leadsElsewhere = (step: Step): boolean =>
  isDoneByHand(step) && traitsOf(step).does === 'browses' && step.kind !== 'hover';

/** A step may give an option's value or a part of its label, which no reader would find. */
async function byLabels(step: StepOf<'select'>, { probe, id }: Found): Promise<Step> {
  const wanted = [step.option].flat();
  const menu = await probe.menu(id, wanted);
  return { ...step, option: wanted.map((text, at) => menu?.matches[at]?.[0]?.label ?? text) };
}

/** Watches a replay at the speed of a check, and notes its moments with a photo for each. */
export class Photographer {
  readonly moments: Moment[] = [];
  readonly audience: BrowserAudience;
  private camera!: Camera;
  private turn?: Turn;
  private ring?: { elements: Found[]; note?: Note };
  private native: Photo['native'];
  /** The fields that were filled one after another, up to now. */
  private fields = new Map<Action, Found>();
  /** A subtitle is up that no photo has been taken for. */
  private isUnpictured = false;

  constructor(private readonly assignment: Assignment) {
    const { density, secrets } = assignment;
    const base = nobody();
    this.audience = {
      ...base,
      contextOptions: { deviceScaleFactor: density },
      prepare: async (stage) => {
        this.camera = new Camera(stage, density, secrets);
        await Promise.all([base.prepare(stage), this.camera.prepare()]);
      },
      cue: (cue) => this.cue(cue),
      follow: async (mark, subject) => {
        if (mark !== 'highlight') return;
        const elements = subject ? [subject, ...(subject.others ?? [])].map((it) => it.found) : [];
        this.ring = { elements, note: subject?.note ? { text: subject.note } : undefined };
      },
      end: () => this.close(),
    };
  }

  get surveys(): Survey[] {
    return [...this.camera.surveys];
  }

  readonly onResolved: NonNullable<StageOptions['onResolved']> = async (field, found) => {
    const { turn } = this;
    if (!turn) return;
    turn.found[field] = found;
    const { action } = turn;
    if (!action) return;
    const naming = await this.camera.name(found);
    if (field === 'to')
      action.destination = naming && { ...naming, box: (await this.camera.sight([found]))?.box };
    else action.subject = naming ?? action.subject;
    if (turn.step.kind === 'select') action.step = await byLabels(turn.step, found);
    if (turn.step.kind === 'hover') await this.aim();
  };

  /** Sees one of the demo's `steps` through. Answers with a warning, if there is one. */
  async watch(
    step: Step,
    perform: () => Promise<void>,
    { stage, following }: { stage: Stage; following: Step[] },
  ): Promise<string | undefined> {
    const turn: Turn = { step, found: {} };
    await (this.assignment.stills
      ? this.beforeFreezing(step, following)
      : this.before(turn, stage));
    this.turn = turn;
    try {
      await perform();
    } finally {
      this.turn = undefined;
    }
    if (!onlyDraws(step)) this.camera.forget();
    if (!this.assignment.stills) return void (await this.after(turn));
    return step.kind === 'screenshot' ? this.still(step, turn.found.target) : undefined;
  }

  /** A still of a dialog needs a photo from before the dialog froze the page. */
  private async beforeFreezing(step: Step, following: Step[]): Promise<void> {
    const next = following.slice(0, following.findIndex(({ kind }) => kind === 'dialog') + 1);
    if (duringDialog(step) || !next.every(duringDialog)) return;
    if (next.some(({ kind }) => kind === 'screenshot')) await this.camera.photo();
  }

  private async before(turn: Turn, stage: Stage): Promise<void> {
    const { step } = turn;
    if (this.isUnpictured && (narrates(step) || leadsElsewhere(step))) await this.view();
    if (!isDoneByHand(step)) return;
    const action: Action = (turn.action = { kind: 'action', step, aims: [] });
    if (step.kind === 'dialog') return void action.aims.push({ photo: await this.photo() });
    if (step.kind !== 'press' && (step.kind !== 'type' || step.target !== undefined)) return;
    if (stage.dialogOpen) return;
    const { field } = await stage.ask((act) => act.until(() => focusIn(act.top)));
    turn.found.target = field;
    const photo = await this.photo();
    action.subject = field && (await this.camera.name(field));
    action.aims.push({ photo, box: field && (await this.camera.boxOf(field)) });
  }

  private async cue(cue: Cue): Promise<void> {
    const { turn } = this;
    // The host at which the demo ran is not the reader's.
    if (cue.kind === 'dialog')
      this.native = cue.dialog ? { ...cue, dialog: { ...cue.dialog, host: '' } } : undefined;
    if (cue.kind === 'tooltip') this.native = cue;
    if (/^(cursor|keys|typing|address)$/.test(cue.kind) && this.native?.kind === 'tooltip')
      this.native = undefined;
    if (!turn?.action) return;
    if (cue.kind === 'address') turn.action.navigates = true;
    if (cue.kind === 'aim') turn.box = cue.box ?? undefined;
    if (cue.kind === 'cursor') turn.point = cue.to;
    if (cue.kind === 'click' || (cue.kind === 'grip' && cue.down)) await this.aim();
    const [opening] = turn.action.aims;
    const asked = opening?.photo.native;
    if (cue.kind === 'answer' && cue.text !== undefined && asked?.kind === 'dialog') {
      const dialog = asked.dialog && { ...asked.dialog, defaultValue: cue.text };
      opening!.photo = { ...opening!.photo, native: { ...asked, dialog } };
    }
    if (cue.kind === 'menu' && opening)
      turn.action.aims = [opening, { photo: { ...opening.photo, native: cue } }];
  }

  private async aim(): Promise<void> {
    const { action, step, box, point } = this.turn!;
    const aim = { photo: await this.photo(), box, point };
    this.camera.forget();
    // Any other step aims again only because it has missed.
    action!.aims = step.kind === 'select' ? [...action!.aims, aim] : [aim];
  }

  private async after({ step, found, action }: Turn): Promise<void> {
    const elements = Object.values(found).filter((it) => it !== undefined);
    if (step.kind === 'subtitle' || step.kind === 'chapter') {
      const hide = (text: string): string => this.assignment.secrets.redact(text);
      const text = step.text ? hide(step.text) : undefined;
      if (step.kind === 'subtitle') this.moments.push({ kind: 'subtitle', text: text ?? null });
      else this.moments.push({ kind: 'chapter', title: hide(step.title), text });
      this.isUnpictured = step.kind === 'subtitle' && text !== undefined;
    } else if ((step.kind === 'highlight' || step.kind === 'zoom') && elements.length > 0) {
      const view = await this.view();
      view.subject = await this.camera.name(elements.at(-1)!);
      if (step.kind === 'zoom') view.zoom = (await this.camera.sight(elements))?.box;
    }
    const wasSkipped = 'optional' in step && step.optional && elements.length === 0;
    if (!action || wasSkipped) return;
    this.moments.push(action);
    if (action.aims.length > 0) this.isUnpictured = false;
    const { target } = found;
    const fills = typedBy(step) !== undefined || /^(select|upload|(un)?check)$/.test(step.kind);
    if (fills || (action.subject?.form && step.kind === 'click')) return this.fill(action, target);
    if (step.kind !== 'press') this.fields.clear();
    if (!leadsElsewhere(step)) return;
    const photo = await this.photo();
    action.arrival = { photo, box: target && (await this.camera.boxOf(target)) };
  }

  private async fill(action: Action, field: Found | undefined): Promise<void> {
    const photo = await this.photo();
    const others = new Map<Action, Box>();
    for (const [earlier, found] of this.fields) {
      const box = await this.camera.boxOf(found);
      if (box) others.set(earlier, box);
      else this.fields.delete(earlier);
    }
    action.filled = { photo, others, box: field && (await this.camera.boxOf(field)) };
    if (field) this.fields.set(action, field);
  }

  private async view(): Promise<View> {
    const view: View = { kind: 'view', photo: await this.photo(), ring: await this.ringOnShow() };
    this.moments.push(view);
    this.isUnpictured = false;
    return view;
  }

  /** The demo ends on its result. */
  private async close(): Promise<void> {
    if (this.assignment.stills) return;
    const last = this.moments.findLast(({ kind }) => kind === 'view' || kind === 'action');
    if (last?.kind === 'view' && !this.isUnpictured) return;
    const card = this.moments.at(-1)?.kind === 'chapter' ? this.moments.splice(-1) : [];
    await this.view();
    this.moments.push(...card);
  }

  private async still(
    { name, target, padding = PADDING }: StepOf<'screenshot'>,
    found: Found | undefined,
  ): Promise<string | undefined> {
    if (target === undefined) {
      const photo = await this.photo();
      const ring = await this.ringOnShow();
      this.moments.push({ kind: 'still', name, photo, area: photo.area, ring });
    }
    if (!found) return undefined;
    const { photo, area, seen, isCut } = await this.camera.closeUp(found, padding, () =>
      this.ringOnShow(),
    );
    this.moments.push({ kind: 'still', name, photo, area, ring: seen });
    if (!isCut) return undefined;
    return `${name}.png holds only part of its element, which is larger than the pane that scrolls it. Give the demo a larger viewport.`;
  }

  private async photo(): Promise<Photo> {
    const photo = await this.camera.photo();
    return this.native ? { ...photo, native: this.native } : photo;
  }

  private async ringOnShow(): Promise<Mark | undefined> {
    const sight = await this.camera.sight(this.ring?.elements ?? []);
    return sight && { ...sight, note: this.ring?.note };
  }
}
