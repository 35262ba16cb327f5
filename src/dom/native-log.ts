/** What a page has had the browser do outside it. */
export interface NativeLog {
  /** The latest text that it put on the clipboard. */
  copied?: string;
  /** What a video cannot show. */
  unseen?: Unseen;
}

export type Unseen = 'picker' | 'list' | 'suggestions' | 'bubble' | 'print' | 'pdf';

/** The function through which a page tells its stage, since the page may be gone before it is asked. */
export const NATIVE_BINDING = '__showrunnerNative';
