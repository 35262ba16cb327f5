import type { ElementId } from '../../dom/protocol.js';
import type { Found } from './found.js';

/** Shared by all stages, so that a ref from before a retake never means an element after it. */
let last = 0;

/** The refs that snapshots have given out. An element keeps its ref, and no ref is given twice. */
export class Refs {
  private readonly elements = new Map<string, Found>();
  private readonly refs = new Map<ElementId, string>();

  /** The length that a new ref will not exceed. */
  get width(): number {
    return `e${last + 1000}`.length;
  }

  has(id: ElementId): boolean {
    return this.refs.has(id);
  }

  give(found: Found): string {
    const ref = this.refs.get(found.id) ?? `e${++last}`;
    this.refs.set(found.id, ref);
    this.elements.set(ref, found);
    return ref;
  }

  /** Takes a ref with or without the brackets that a snapshot puts around it. */
  find(ref: string): Found | undefined {
    return this.elements.get(ref.replace(/^\[?(ref=)?|\]$/g, ''));
  }
}
