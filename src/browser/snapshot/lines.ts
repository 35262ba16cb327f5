import type { StageState } from '../../steps/engine/state.js';
import { Found } from '../../steps/targets/found.js';
import type { Item } from './outline.js';

/** How much of each item is told. A page that does not fit is told briefly. */
export interface Detail {
  text: number;
  options: number;
  urls: boolean;
  /** What was searched for, in lower case. It must not be the part that is cut. */
  keep?: string;
}

export const FULL: Detail = { text: 400, options: 15, urls: true };
export const BRIEF: Detail = { text: 120, options: 5, urls: false };
/** For one part of a page, which an agent has asked for by name. */
export const CLOSE: Detail = { text: 2000, options: 300, urls: true };

function optionsOf(stage: StageState, options: string[], { options: most, keep }: Detail): string {
  if (options.length === 0) return '(no options)';
  const isKept = (label: string): number =>
    Number(keep !== undefined && label.toLowerCase().includes(keep));
  const shown =
    options.length > most
      ? options.toSorted((a, b) => isKept(b) - isKept(a)).slice(0, most)
      : options;
  const more = options.length > most ? `, … ${options.length - most} more` : '';
  return `(options: ${shown.map((label) => stage.clip(label, 40)).join(', ')}${more})`;
}

function excerpt(stage: StageState, text: string, { text: most, keep }: Detail): string {
  const whole = stage.clip(text, Infinity);
  const at = keep === undefined ? 0 : whole.toLowerCase().indexOf(keep);
  return stage.clip(
    at > most / 2 && whole.length > most ? `…${whole.slice(at - most / 3)}` : whole,
    most,
  );
}

/** Such as `button "Save" [ref=e4] [demo-id=save] [disabled]`. */
export function lineOf(stage: StageState, item: Item, detail: Detail, ref?: string): string {
  const { role, name, text, value, options, url, demoId, hint, states = [] } = item;
  const head = [
    role,
    name && stage.quote(name, Math.min(detail.text, 160)),
    ref && `[ref=${ref}]`,
    demoId && `[demo-id=${stage.clip(demoId, 100)}]`,
    hint && `[${stage.clip(hint, 60)}]`,
    ...states.map((state) => `[${state}]`),
    value && `= ${stage.quote(value, detail.text)}`,
    item.selection && `(selected: ${stage.quote(item.selection, 60)})`,
    detail.urls && url && `-> ${stage.clip(url, 80)}`,
    options && optionsOf(stage, options, detail),
  ];
  return head.filter(Boolean).join(' ') + (text ? `: ${excerpt(stage, text, detail)}` : '');
}

export function refOf(stage: StageState, { id, place }: Item): string | undefined {
  return id === undefined ? undefined : stage.refs.give(new Found(place, id));
}
