import { inspect } from '../browser/frames.js';
import type { Act } from '../steps/engine/act.js';
import { NotYet } from '../steps/engine/errors.js';
import type { Portrait } from '../dom/portraits/portrait.js';
import { durableTarget, inFrame } from '../steps/targets/durable.js';
import { Found, type Place } from '../steps/targets/found.js';
import { placeOf, splitFrame } from '../steps/targets/locate.js';
import { partsOf } from '../demo/step-targets.js';
import type { Target } from '../demo/target.js';
import { contains } from '../dom/text.js';
import { judge } from './judge.js';
import { respell } from './respell.js';
import { describeElement, type Note, type RedactedPortrait, type Redactor } from './redact.js';

const MOST_CANDIDATES = 5;

export interface Candidate {
  what: string;
  target: Target;
  doubt: string;
}

/** A target for the element that a broken one meant, or why there is none. */
export type Proposal =
  { target: Target } | { target?: undefined; refusal: string; candidates?: Candidate[] };

interface Seen extends RedactedPortrait {
  found: Found;
  portrait: Portrait;
}

/** The frame that a target leads to, unless that is what is missing. */
function placeFor(act: Act, target: Target): Promise<Place | undefined> {
  return placeOf(act, { target }).then(
    ({ place }) => place,
    (error: unknown) => {
      if (error instanceof NotYet) return undefined;
      throw error;
    },
  );
}

async function survey(act: Act, { sort }: Note, redactor: Redactor): Promise<Seen[]> {
  const page: Seen[][] = [];
  for (const place of await act.top.withFrames()) {
    const portraits = await inspect(place).survey(sort);
    page.push(
      portraits.map((portrait) => ({
        ...redactor.redact(portrait, act.driver.url),
        portrait,
        found: new Found(place, portrait.id),
      })),
    );
  }
  return page.flat();
}

/** The row that a target names by its text is data: another row is never a rewording of it. */
function hasTextsOf(target: Target, { name, record, titles, nearby }: Portrait): boolean {
  const around = [name, nearby, ...record, ...titles].join(' ');
  return partsOf(target).every(
    (part) => typeof part === 'string' || contains(around, part.has_text ?? ''),
  );
}

async function retarget(act: Act, broken: Target, found: Found): Promise<Target | undefined> {
  const { frame, local } = splitFrame(broken);
  const { secrets } = act.stage.options;
  const isSafe = (it: Target): boolean =>
    !secrets.foundIn(JSON.stringify(it)) || secrets.foundIn(JSON.stringify(broken));
  const target = (await inspect(found.place).retargets(found.id, local)).find(isSafe);
  const { owner, frame: home } = found.place;
  if (target === undefined || !owner) return target;
  const frameHolds = frame !== undefined && (await placeFor(act, broken))?.frame === home;
  return inFrame(target, frameHolds ? frame : await durableTarget(act.stage, owner));
}

async function fromNote(
  act: Act,
  broken: Target,
  note: Note,
  redactor: Redactor,
): Promise<Proposal> {
  const page = await survey(act, note, redactor);
  const { sure, doubted } = judge(note, page);
  if (sure && !note.listed && !hasTextsOf(broken, sure.portrait)) {
    doubted.push({ seen: sure, doubt: 'it lacks the text that has_text names' });
  } else if (sure) {
    const target = await retarget(act, broken, sure.found);
    if (target !== undefined) return { target };
    doubted.push({ seen: sure, doubt: 'it fits, but only nth can name it' });
  }
  const candidates: Candidate[] = [];
  for (const { seen, doubt } of doubted.slice(0, MOST_CANDIDATES)) {
    const what = describeElement({ role: seen.role, name: act.stage.clip(seen.portrait.name, 60) });
    candidates.push({ what, doubt, target: await durableTarget(act.stage, seen.found) });
  }
  const where = note.titles[0] ? ` in ${JSON.stringify(note.titles[0])}` : '';
  const now =
    candidates.length > 0 ? 'nothing is certain to be it now' : 'nothing resembles it now';
  return {
    refusal: `when the demo was last approved this was ${describeElement(note)}${where}, and ${now}.`,
    candidates,
  };
}

async function fromTarget(act: Act, broken: Target): Promise<Proposal> {
  const { frame, local } = splitFrame(broken);
  const frameNow = frame && (await respell(inspect(act.top), frame));
  const place =
    frame === undefined ? act.top : await placeFor(act, inFrame(local, frameNow ?? frame));
  const target = place && (await respell(inspect(place), local));
  if (place && target !== undefined && (await place.probe.find(target, false)).length === 1) {
    return { target: frame === undefined ? target : inFrame(target, frameNow ?? frame) };
  }
  return {
    refusal:
      'the lock file has no entry for this step, and its own words do not settle which element it means.',
  };
}

/** Looks at the page, and touches nothing. Targets in and out have their placeholders filled in. */
export async function propose(
  act: Act,
  broken: Target,
  note: Note | undefined,
  redactor: Redactor,
): Promise<Proposal> {
  const probe = (await placeFor(act, broken))?.probe;
  const { local } = splitFrame(broken);
  if (
    probe &&
    (await probe.find(local, false)).length === 0 &&
    (await probe.find(local, true)).length > 0
  ) {
    return {
      refusal: 'the target still matches something hidden, so it is a step that is missing.',
    };
  }
  return note ? fromNote(act, broken, note, redactor) : fromTarget(act, broken);
}
