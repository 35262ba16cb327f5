import type { Step } from '../demo/steps.js';
import type { Naming } from '../dom/naming.js';
import { capsOf } from '../overlay/layers/keys.js';
import { MASK } from '../support/secrets.js';
import { shorten } from '../support/wording.js';

/** Our own words, or what the app calls something, what goes into it, or a key. */
export type Phrase = string | { is: 'name' | 'value' | 'key'; text: string };

/** Takes secrets and blurred words out of a text. */
type Hide = (text: string) => string;

interface Action {
  step: Step;
  subject?: Naming;
  /** Where a drag ends. */
  destination?: Naming;
}

const LONGEST_NAME = 70;
const NOUNS: Record<string, string> = {
  button: 'button',
  link: 'link',
  tab: 'tab',
  checkbox: 'checkbox',
  switch: 'switch',
  radio: 'option',
  option: 'option',
  combobox: 'list',
  listbox: 'list',
  textbox: 'field',
  searchbox: 'search field',
  spinbutton: 'field',
  slider: 'slider',
  img: 'picture',
  row: 'row',
};
const CLICKS = {
  click: 'click',
  double_click: 'double-click',
  right_click: 'right-click',
  hover: 'point at',
};

/** An element's name, unless it has none that may be shown. */
export function nameIn(naming: Naming | undefined, hide: Hide): string | undefined {
  const name = hide(naming?.name ?? '');
  return /[^\s•]/.test(name) ? shorten(name, LONGEST_NAME) : undefined;
}

function thing(naming: Naming | undefined, hide: Hide): Phrase {
  const text = nameIn(naming, hide);
  return text ? { is: 'name', text } : `the marked ${NOUNS[naming?.role ?? ''] ?? 'spot'}`;
}

function listed(phrases: Phrase[]): Phrase[] {
  return phrases.flatMap((it, at) =>
    at === 0 ? [it] : [at === phrases.length - 1 ? ' and ' : ', ', it],
  );
}

function keys(chord: string): Phrase[] {
  const caps = capsOf(chord).map((cap) => cap.replace(/^Arrow(.*)/, '$1 arrow'));
  const key: Phrase = { is: 'key', text: caps.join('+') };
  return chord.includes('ControlOrMeta')
    ? [key, ' (', { is: 'key', text: key.text.replace('Ctrl', 'Cmd') }, ' on a Mac)']
    : [key];
}

function typing(
  typed: string,
  appends: boolean,
  subject: Naming | undefined,
  hide: Hide,
): Phrase[] {
  const field = subject ? thing(subject, hide) : 'the field';
  const value: Phrase = { is: 'value', text: hide(typed) };
  if (typed === '') return ['clear ', field];
  if (subject?.hides === 'password') return ['type the password into ', field];
  if (subject?.hides || value.text.includes(MASK)) return ['fill in ', field];
  if (!subject) return ['type ', value];
  if (subject.isPicked) return ['set ', field, ' to ', value];
  return ['in ', field, appends ? ', add ' : ', type ', value];
}

function wordsFor({ step, subject, destination }: Action, hide: Hide): Phrase[] | undefined {
  const it = thing(subject, hide);
  const name = (text: string): Phrase => ({ is: 'name', text: hide(text) });
  switch (step.kind) {
    case 'click':
    case 'double_click':
    case 'right_click':
    case 'hover': {
      const held = step.modifiers?.length
        ? ['hold ', ...keys(step.modifiers.join('+')), ' and ']
        : [];
      return [...held, `${CLICKS[step.kind]} `, it];
    }
    case 'check':
      return [subject?.role === 'switch' ? 'turn on ' : 'select ', it];
    case 'uncheck':
      return [subject?.role === 'switch' ? 'turn off ' : 'clear ', it];
    case 'type':
    case 'fill':
      return typing(step.text, step.kind === 'type' && step.append === true, subject, hide);
    case 'press':
      return ['press ', ...keys(hide(step.keys))];
    case 'select': {
      const options = [step.option].flat();
      if (options.length === 0) return ['clear ', it];
      return subject?.hides
        ? ['choose from ', it]
        : ['in ', it, ', choose ', ...listed(options.map(name))];
    }
    case 'upload': {
      const files = [step.files]
        .flat()
        .map((file): Phrase => ({ is: 'value', text: hide(file.split(/[\\/]/).pop()!) }));
      return ['click ', it, ' and choose ', ...listed(files)];
    }
    case 'drag':
      return ['drag ', it, ' to ', thing(destination, hide)];
    case 'scroll':
      return step.by === undefined ? ['scroll to ', it] : [`scroll ${step.by < 0 ? 'up' : 'down'}`];
    case 'goto':
      return ['go to ', { is: 'value', text: hide(step.url) }];
    case 'tab':
      if (step.which === 'close') return ['close the tab'];
      return [
        step.which === 'latest' ? 'switch to the new tab' : `switch to tab ${step.which + 1}`,
      ];
    case 'dialog':
      if (typeof step.answer === 'object')
        return ['type ', { is: 'value', text: hide(step.answer.text) }, ' and click ', name('OK')];
      return ['click ', name(step.answer === 'accept' ? 'OK' : 'Cancel')];
    default:
      return undefined;
  }
}

/** Whether it is something that a person does in the app, unlike a request or a seed. */
export function isDoneByHand(step: Step): boolean {
  return wordsFor({ step }, (text) => text) !== undefined;
}

/** An action as a person would tell it, without a full stop. */
export function instruction(action: Action, hide: Hide): Phrase[] {
  const words = wordsFor(action, hide) ?? [action.step.kind.replaceAll('_', ' ')];
  const [first, ...rest] = words as [string, ...Phrase[]];
  return [first.charAt(0).toUpperCase() + first.slice(1), ...rest];
}

export function plainText(phrases: Phrase[]): string {
  return phrases
    .map((it) => (typeof it === 'string' ? it : it.is === 'value' ? `“${it.text}”` : it.text))
    .join('');
}
