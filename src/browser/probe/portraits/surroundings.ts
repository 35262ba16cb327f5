import { closestTo, lineOf } from '../../../overlay/targets/tree.js';
import { HEADING, factsIn, textsIn } from './reading.js';

export const DIALOG = 'dialog, [role=dialog], [role=alertdialog]';

export function ancestorsOf(element: Element): Element[] {
  return lineOf(element).filter((it) => !it.matches('html, body'));
}

/** A section's own heading comes first in it, or first in its header. */
function titleOf(section: Element, inner: Element): string | undefined {
  const label = section.getAttribute('aria-label');
  if (label) return label;
  const opening = Array.from(section.children).slice(0, 2);
  const heading = opening
    .flatMap((child) =>
      child.matches('section, article, fieldset, form') ? [] : [child, child.firstElementChild],
    )
    .find((it) => it?.matches(HEADING));
  if (!heading || heading.contains(inner)) return undefined;
  // Where several headings share a parent, the last one before the element is its own.
  const own = heading.parentElement === section ? headingBefore(inner, section) : undefined;
  const title = own ?? heading;
  return title.matches('h1') && !closestTo(title, DIALOG) ? undefined : textsIn(title, 3).join(' ');
}

export function titlesAround(element: Element): string[] {
  const titles = ancestorsOf(element)
    .slice(1)
    .flatMap((section) => titleOf(section, element) || []);
  return [...new Set(titles)].slice(0, 4);
}

function headingBefore(inner: Element, section: Element): Element | undefined {
  let part = lineOf(inner).find((it) => it.parentElement === section) ?? null;
  while (part && !part.matches(HEADING)) part = part.previousElementSibling;
  return part ?? undefined;
}

/** Whether it is built like the element beside it, as cards are. */
export function isRepeated(element: Element): boolean {
  const shape = (it: Element | null): string =>
    [it, it?.firstElementChild].map((part) => `${part?.localName}.${part?.classList[0]}`).join();
  return (
    element.childElementCount > 1 &&
    !element.matches('td, th') &&
    [element.previousElementSibling, element.nextElementSibling].some(
      (it) => shape(it) === shape(element),
    )
  );
}

export function textNear(element: Element, name: string): string {
  for (const holder of ancestorsOf(element).slice(1, 5)) {
    const text = factsIn(holder, 3).find((fact) => !name.includes(fact));
    if (text) return text;
  }
  return '';
}

export function isOnlySubmit(element: Element): boolean {
  const { form, type } = element as HTMLButtonElement;
  if (type !== 'submit' || !form) return false;
  return Array.from(form.elements).every(
    (it) => it === element || (it as HTMLButtonElement).type !== 'submit',
  );
}
