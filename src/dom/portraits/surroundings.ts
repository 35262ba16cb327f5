import { closestTo, lineOf } from '../tree.js';
import { HEADING, factsIn, memo, textsIn } from './reading.js';

export const DIALOG = 'dialog, [role=dialog], [role=alertdialog]';

const SECTION = `section, article, aside, nav, main, fieldset, form, li, ${DIALOG}`;

export function ancestorsOf(element: Element): Element[] {
  return lineOf(element).filter((it) => !it.matches('html, body'));
}

/** For each child of a section, the last heading before it: a child itself, or the start of a header. */
const headingsIn = memo((section: Element) => {
  const headings = new Map<Element, Element>();
  let heading: Element | undefined;
  for (const [at, child] of Array.from(section.children).entries()) {
    if (heading) headings.set(child, heading);
    const isHeader = at < 2 && !heading && !child.matches(SECTION) && !isRepeated(child);
    const first = isHeader ? child.firstElementChild : null;
    heading = [child, first].find((it) => it?.matches(HEADING)) ?? heading;
  }
  return headings;
});

/** The title that `section` gives to its child. The page's main heading titles no section. */
function titleOf(section: Element, child: Element): string {
  const heading = headingsIn(section).get(child);
  const isTitle = heading && (!heading.matches('h1') || closestTo(heading, DIALOG));
  return isTitle ? textsIn(heading, 3).join(' ') : (section.getAttribute('aria-label') ?? '');
}

export function titlesAround(element: Element): string[] {
  const line = lineOf(element);
  const titles = line.slice(1).map((section, at) => titleOf(section, line[at]!));
  return [...new Set(titles.filter(Boolean))].slice(0, 4);
}

/** Whether it is built like the element beside it, as cards are. */
export function isRepeated(element: Element): boolean {
  const shape = (it: Element | null): string =>
    [it, it?.firstElementChild].map((part) => `${part?.localName}.${part?.classList[0]}`).join();
  return (
    element.firstElementChild !== element.lastElementChild &&
    !element.matches('td, th') &&
    [element.previousElementSibling, element.nextElementSibling].some(
      (it) => shape(it) === shape(element),
    )
  );
}

export function textNear(element: Element, name: string): string {
  for (const holder of ancestorsOf(element).slice(1, 5)) {
    const text = factsIn(holder).find((fact) => !name.includes(fact));
    if (text) return text;
  }
  return '';
}

const submitsOf = memo((form: HTMLFormElement) =>
  Array.from(form.elements).filter((it) => (it as HTMLButtonElement).type === 'submit'),
);

export function isOnlySubmit(element: Element): boolean {
  const { form, type } = element as HTMLButtonElement;
  return type === 'submit' && form !== null && submitsOf(form).length === 1;
}
