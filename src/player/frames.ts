import { elementsIn } from '../dom/tree.js';

/** A document and those of its same-origin frames, however deep. */
export function documentsIn(page: Document): Document[] {
  const inner = elementsIn(page).flatMap((it) => (it as HTMLIFrameElement).contentDocument ?? []);
  return [page, ...inner.flatMap(documentsIn)];
}
