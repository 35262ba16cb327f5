import { chooseOptions, controlOf, optionsFor } from './fields.js';
import { isTag } from './tree.js';
import { isTucked, standInOf } from './visible.js';
import type { ElementId } from './protocol.js';
import { idOf } from './registry.js';

export interface Menu {
  select: ElementId;
  /** It is not on screen itself. */
  tucked: boolean;
  /** A widget has taken its place, which a click opens. */
  dressed: boolean;
  multiple: boolean;
  /** Whether it drops down, rather than being a list box. */
  drops: boolean;
  options: string[];
  current: number;
  /** For each wanted option, those that it can mean. */
  matches: { index: number; label: string; disabled: boolean }[][];
}

export function menuOf(element: Element, wanted: string[]): Menu | undefined {
  const select = controlOf(element, (it) => isTag(it, 'select'));
  if (!select || !isTag(select, 'select')) return undefined;
  return {
    select: idOf(select),
    tucked: isTucked(select),
    dressed: standInOf(select) !== undefined,
    multiple: select.multiple,
    drops: !select.multiple && select.size <= 1,
    options: Array.from(select.options, (option) => option.label),
    current: select.selectedIndex,
    matches: wanted.map((text) =>
      optionsFor(select, text).map((it) => ({
        index: it.index,
        label: it.label,
        disabled: it.matches(':disabled'),
      })),
    ),
  };
}

export function choose(select: HTMLSelectElement, indexes: number[]): void {
  select.focus({ preventScroll: true });
  chooseOptions(
    select,
    indexes.flatMap((index) => select.options[index] ?? []),
  );
}
