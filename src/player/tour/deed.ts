import type { Step, StepKind, StepOf } from '../../demo/steps.js';
import type { Target } from '../../demo/target.js';
import { isChecked, isDisabled } from '../../dom/aria.js';
import { layerOf } from '../../dom/describe.js';
import { controlOf, optionsFor, valueOf } from '../../dom/fields.js';
import { findToActOn } from '../../dom/find.js';
import { FIT, fitOf, textOf } from '../../dom/text.js';
import { focusedIn, labelElementsOf } from '../../dom/tree.js';
import { faceOf } from '../../dom/visible.js';
import { around, intersection } from '../../overlay/geometry.js';
import { keysOf } from '../../steps/keys.js';
import { splitFrame } from '../../steps/targets/locate.js';

/** The events by which a person's deeds are known. */
export const HEARD =
  `pointerover pointerdown pointerup click dblclick contextmenu drop dragend keydown input
  change`.split(/\s+/);

/** The event did the step, or shows that the person has `left` it and may be at the next. */
export type Verdict = 'done' | 'left' | false;

/** A press that moves further than this, in pixels, is no click. */
const SLIP = 12;

/** At once, because the event that is being judged may unload the page. */
export function elementsFor(target: Target): Element[] {
  const { frame, local } = splitFrame(target);
  const root = frame ? (elementsFor(frame)[0] as HTMLIFrameElement)?.contentDocument : document;
  return root ? findToActOn(local, { root }) : [];
}

function touches(event: Event, element: Element): boolean {
  const path = event.composedPath();
  const face = faceOf(element);
  if ([element, face, ...labelElementsOf(element)].some((it) => path.includes(it))) return true;
  const [first] = path as Element[];
  if (!('clientX' in event) || first?.ownerDocument !== element.ownerDocument) return false;
  const { clientX: x, clientY: y } = event as MouseEvent;
  const isWithin = intersection(face.getBoundingClientRect(), around({ x, y }, 0.5)) !== null;
  return isWithin && !layerOf(first, element);
}

function isOn(event: Event, target: Target): boolean {
  return elementsFor(target).some((it) => touches(event, it) && !isDisabled(it));
}

/** Tells from a person's events whether they have done one step. */
export interface Deed {
  hear(event: Event): Verdict;
  /** Whether the page is as the step would leave it. */
  holds?(): boolean;
}

function by(type: string): (step: { target: Target }) => Deed {
  return ({ target }) => ({
    hear: (event) => event.type === type && isOn(event, target) && 'done',
  });
}

/** A menu that opens as the button goes down often swallows the click. */
function clicking({ target }: { target: Target }): Deed {
  let press: PointerEvent | undefined;
  return {
    hear(event) {
      const { type, button, clientX, clientY } = event as PointerEvent;
      if (type === 'pointerdown')
        press = button === 0 && isOn(event, target) ? (event as PointerEvent) : undefined;
      if (type === 'click') return isOn(event, target) && 'done';
      if (type !== 'pointerup' || !press) return false;
      return Math.hypot(clientX - press.clientX, clientY - press.clientY) < SLIP && 'done';
    },
  };
}

function ticking(step: StepOf<'check' | 'uncheck'>): Deed {
  const wanted = step.kind === 'check';
  const holds = (): boolean => elementsFor(step.target).some((it) => isChecked(it) === wanted);
  return { ...clicking(step), holds };
}

function isKey(event: Event, ...keys: string[]): boolean {
  return event.type === 'keydown' && keys.includes((event as KeyboardEvent).key);
}

/** The person may enter a value of their own, and has then done so on leaving the field. */
function entering(fields: () => Element[], isRight: (field: Element) => boolean): Deed {
  let field: Element | undefined;
  return {
    holds: () => fields().some(isRight),
    hear(event) {
      if (event.type === 'input') {
        field = fields().find((it) => touches(event, it)) ?? field;
        return field !== undefined && isRight(field) && 'done';
      }
      if (!field || valueOf(field) === '') return false;
      const isLine = (event.composedPath()[0] as Element).localName === 'input';
      const isLeaving =
        isKey(event, 'Tab') ||
        (isLine && (isKey(event, 'Enter') || event.type === 'change')) ||
        (event.type === 'pointerdown' && !touches(event, field));
      return isLeaving && 'left';
    },
  };
}

function typing({ target, text, ...step }: StepOf<'type' | 'fill'>): Deed {
  const adds = target === undefined || ('append' in step && step.append === true);
  const isRight = (field: Element): boolean => {
    const value = valueOf(field)?.trim();
    return adds ? value?.endsWith(text.trim()) === true : value === text.trim();
  };
  const focus = (): Element[] => [focusedIn(document) ?? []].flat();
  return entering(target === undefined ? focus : () => elementsFor(target), isRight);
}

function choosing({ target, option }: StepOf<'select'>): Deed {
  const wanted = [option].flat();
  const native = entering(
    () => elementsFor(target).flatMap((it) => controlOf(it, (own) => own.matches('select')) ?? []),
    (select) => wanted.every((text) => optionsFor(select as HTMLSelectElement, text)[0]?.selected),
  );
  let isOpen = false;
  let left = wanted;
  return {
    holds: () => wanted.length > 0 && native.holds!(),
    hear(event) {
      const verdict = native.hear(event);
      if (verdict || !(event.type === 'pointerdown' || isKey(event, 'Enter', ' ', 'ArrowDown')))
        return verdict;
      const item = event.composedPath()[0] as Element;
      if (isOpen && isKey(event, 'Enter')) left = left.slice(1);
      else if (isOpen && event.type === 'pointerdown' && !item.matches('select')) {
        const text = textOf(item.closest('[role=option], li') ?? item);
        left = left.filter((it) => fitOf(text, it) === FIT.none);
      }
      isOpen ||= isOn(event, target);
      return isOpen && left.length === 0 && 'done';
    },
  };
}

function pressing(step: StepOf<'press'>): Deed {
  const held = keysOf(step.keys);
  const last = held.pop()!.toLowerCase();
  return {
    hear(event) {
      const { type, key = '', code = '', ctrlKey, metaKey } = event as KeyboardEvent;
      const isHeld = (name: string): boolean =>
        name === 'ControlOrMeta'
          ? ctrlKey || metaKey
          : (event as KeyboardEvent).getModifierState(name);
      const names = [key, code, code.replace(/^Key|^Digit/, '')].map((it) => it.toLowerCase());
      return type === 'keydown' && names.includes(last) && held.every(isHeld) && 'done';
    },
  };
}

function dragging({ from, to }: StepOf<'drag'>): Deed {
  let isHeld = false;
  return {
    hear(event) {
      if (event.type === 'pointerdown') isHeld = isOn(event, from);
      if (!isHeld || !['drop', 'dragend', 'pointerup'].includes(event.type)) return false;
      // By position, since what is dragged lies under the pointer.
      const { clientX: x, clientY: y } = event as MouseEvent;
      const isOver = (zone: Element): boolean =>
        intersection(zone.getBoundingClientRect(), around({ x, y }, SLIP)) !== null;
      return elementsFor(to).some(isOver) && 'done';
    },
  };
}

const DEEDS: { [Kind in StepKind]?: (step: StepOf<Kind>) => Deed } = {
  click: clicking,
  double_click: by('dblclick'),
  right_click: by('contextmenu'),
  hover: by('pointerover'),
  check: ticking,
  uncheck: ticking,
  type: typing,
  fill: typing,
  select: choosing,
  press: pressing,
  drag: dragging,
};

/** None for a step that is not done with a pointer or keys. */
export function deedOf(step: Step): Deed | undefined {
  return (DEEDS[step.kind] as ((step: Step) => Deed) | undefined)?.(step);
}
