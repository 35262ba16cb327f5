/** In CSS pixels of the top page's viewport, before any zoom. */
export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** What follows an element while it moves. */
export type Mark = 'highlight' | 'zoom';

/** Something that the overlay starts to show. A list of timed cues is all that a scene is made from. */
export type Cue =
  /** `duration` is the length of its voice-over, which a subtitle of several pages keeps pace with. */
  | { kind: 'subtitle'; text: string | null; duration?: number }
  /** A new ring, or none. It passes under `covers`, and follows the `lines` of text that wraps. */
  | { kind: 'highlight'; box: Box | null; covers?: Box[]; lines?: Box[]; note?: Note }
  /** Eases in on a box, to fit it unless `scale` or a whole `view` is given; or out again. */
  | { kind: 'zoom'; box: Box | null; scale?: number; view?: Box }
  /** A marked element is now here; null while it is gone or hidden. */
  | { kind: 'moved'; mark: Mark; box: Box | null; covers?: Box[]; lines?: Box[] }
  /** The element that the next action aims at, which the subtitle must not cover. */
  | { kind: 'aim'; box: Box | null }
  /** Typing starts in a box, or ends; automatic zoom follows it. */
  | { kind: 'typing'; box: Box | null }
  /** The cursor sets off. A `straight` journey is eased along a line, as a drag is. */
  | { kind: 'cursor'; to: Point; duration: number; straight?: boolean }
  | { kind: 'click'; button: 'left' | 'right' }
  /** The button goes down for a drag, or comes up. */
  | { kind: 'grip'; down: boolean }
  /** A key or chord as the step wrote it: `Control+K`. */
  | { kind: 'keys'; keys: string }
  /** A character is typed, or Enter or Tab within a text. It is heard, and not shown. */
  | { kind: 'keystroke'; isControl?: boolean }
  /** The `first` card is there from the first frame, and the `last` never leaves. */
  | { kind: 'chapter'; title: string; text?: string; duration: number; place?: 'first' | 'last' }
  /** The cursor has nothing to do for a while, and fades. */
  | { kind: 'idle' }
  | ({ kind: 'time'; duration: number } & TimeNotice)
  /** A native select's list opens at `box`, moves from `current` to `chosen`, and closes. */
  | { kind: 'menu'; box: Box; options: string[]; current: number; chosen: number; duration: number }
  /** The pointer rests at `point`, on something with a `title`. */
  | { kind: 'tooltip'; text: string; point: Point }
  | { kind: 'download'; name: string }
  /** Panes have scrolled, and the thumbs of their scrollbars are now here. */
  | { kind: 'scrolled'; thumbs: Box[] }
  /** A native dialog opens, or closes. */
  | { kind: 'dialog'; dialog: NativeDialog | null }
  /** The open dialog is answered: `text` is typed, then the cursor presses the button. */
  | { kind: 'answer'; accept: boolean; text?: string; duration: number }
  /** The page on stage is now at this URL, for the window frame's address bar. */
  | { kind: 'address'; url: string };

/** A callout beside the ring. A film chooses its font size, its side, and how far `along` that it stands, from -1 to 1. */
export interface Note {
  text: string;
  size?: number;
  side?: 'below' | 'above' | 'right' | 'left';
  along?: number;
}

/** What a `clock` step tells the viewer. */
export interface TimeNotice {
  text: string;
  back: boolean;
}

export interface NativeDialog {
  type: 'alert' | 'confirm' | 'prompt' | 'beforeunload';
  host: string;
  message: string;
  defaultValue: string;
}

/** `at` is in milliseconds of demo time. */
export type TimedCue = Cue & { at: number };
