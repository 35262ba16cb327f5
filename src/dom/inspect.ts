import type { Target } from '../demo/target.js';
import { mutationCount } from './activity.js';
import { atOnce } from './at-once.js';
import { findToActOn } from './find.js';
import { embedsPdf } from './native.js';
import { outlineOf } from './outline.js';
import { portraitApi } from './portraits/api.js';
import type { ElementId, OutlineNode } from './protocol.js';
import { reaction } from './reaction.js';
import { DOCUMENT_ID, elementOf, recall } from './registry.js';
import { partsInSight } from './screen.js';

/** What snapshots, healing and lock files ask of a frame. No step needs it, so the in-app player goes without. */
export const inspectApi = {
  ...portraitApi,
  reaction,
  embedsPdf,
  revision: (): string => `${DOCUMENT_ID} ${mutationCount()}`,
  outline: (id?: ElementId): { document: number; title: string; nodes: OutlineNode[] } => ({
    document: DOCUMENT_ID,
    title: document.title,
    nodes: atOnce(() => outlineOf(id === undefined ? partsInSight(document) : [elementOf(id)])),
  }),
};

export type InspectApi = typeof inspectApi;

/** The element, or else the one that the page has put in its place. */
export function elementsFor(id: ElementId, target?: Target): Element[] {
  const element = recall(id);
  const found = element ? [element] : target === undefined ? [] : findToActOn(target);
  return found.length === 1 ? found : [];
}
