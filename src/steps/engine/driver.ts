import type { Viewport } from '../../demo/demo.js';
import type { Ability } from '../../demo/steps.js';
import type { Target } from '../../demo/target.js';
import type { Cue, NativeDialog, TimeNotice } from '../../overlay/cues.js';
import type { ShowrunnerError } from '../../support/errors.js';
import type { Traffic } from '../settle/traffic.js';
import type { Found, Frame } from '../targets/found.js';

/** The mouse and keyboard of one tab. Points are in its viewport, and keys have Playwright's names. */
export interface Input {
  mouse: {
    move(x: number, y: number): Promise<void>;
    /** Where `move` alone shows the page nothing, as on a touch screen. */
    hover?(x: number, y: number): Promise<void>;
    down(): Promise<void>;
    up(): Promise<void>;
    click(
      x: number,
      y: number,
      how: {
        button: 'left' | 'right';
        clickCount: number;
        /** Awaited between two clicks, in place of the driver's own wait for a frame. */
        between?: () => Promise<void>;
      },
    ): Promise<void>;
  };
  keyboard: {
    /** This and `press` throw UnknownKey. */
    down(key: string): Promise<void>;
    up(key: string): Promise<void>;
    press(key: string): Promise<void>;
    /** Gives each text a key press of its own. */
    type(texts: string[], how: { untraced: boolean; isPaced?: boolean }): Promise<void>;
    insertText(text: string): Promise<void>;
  };
}

/** A file input, or a file picker that the page has asked for. */
export interface FileTaker {
  multiple: boolean;
  give(files: string[]): Promise<void>;
}

export interface HttpRequest {
  url: string;
  method: string;
  headers: Headers;
  body?: string;
  timeout: number;
}

/** What only some drivers can do. */
export interface Abilities {
  tabs: {
    /** Their addresses, in the order in which they were opened. */
    list(): string[];
    /** The index of the one on stage. */
    current(): number;
    show(index: number): Promise<void>;
    /** Closes the one on stage, and shows the one before. */
    close(): Promise<void>;
  };
  files: {
    /** The full path of a file in the project. */
    locate(name: string): Promise<string>;
    giveTo(input: Found, files: string[], timeout: number): Promise<void>;
    /** Answers with a function that tells of the picker that has opened since. */
    watchPicker(): () => FileTaker | undefined;
  };
  /** The query's first value. */
  sql: (query: string) => Promise<unknown>;
  /** Moves the demo's present, by a span or to a time. */
  clock: (to: string) => Promise<TimeNotice>;
  /** Runs a saved seed. May answer with a note on what it did. */
  seed: (name: string) => Promise<string | void>;
  secrets: {
    /** Whether keys end up in a trace. */
    traced: boolean;
    /** Shows dots for what is typed into a field. The app gets the real text. */
    mask(field: Found): Promise<void>;
  };
  /** The HTTP status of the page, and those of the requests that the last action caused. */
  statuses: () => number[];
  /** These two say what keeps a pattern from being met, if anything does. */
  downloads: (pattern: string) => string | undefined;
  clipboard: (pattern: string) => string | undefined;
  /** Whether `Frame.content` reaches into other origins. */
  foreignFrames: true;
}

/** What a step needs of a browser. Finding and measuring go through each frame's probe. */
export interface Driver {
  readonly viewport: Viewport;
  /** The top frame of the tab on stage. */
  readonly top: Frame;
  readonly url: string;
  /** The alert, confirm or prompt that waits for its answer; the same object until it has one. */
  readonly dialog: NativeDialog | undefined;
  /** Why no more steps can be done. */
  readonly ending: ShowrunnerError | undefined;
  readonly traffic: Pick<Traffic, 'loading' | 'ignore' | 'rest'>;
  /** What the browser has done outside the page. An act takes them out for its audience. */
  readonly cues?: Cue[];
  /** Each ability, or a sentence that says why the driver lacks it. */
  readonly abilities: { [Name in Ability]: Abilities[Name] | string };

  /** What the page starts meanwhile, or soon after, is the step's doing. */
  input(send: (input: Input) => Promise<unknown>): Promise<void>;
  /** What the page sends meanwhile is no step's doing. */
  aside?(work: () => Promise<void>): Promise<void>;
  /** Starts to load a page. Call it inside `input`. */
  open(url: string): Promise<void>;
  /** With the browser's cookies, and past the page. */
  request(request: HttpRequest): Promise<{ status: number; text: string }>;
  answer(accept: boolean, text?: string): Promise<void>;
  /** Makes every match unreadable from now on, in every frame. There need be no match yet. */
  blur(target: Target): Promise<void>;
  /** Waits, in real time, until `traffic` is no longer loading. */
  loaded(atMost: number): Promise<void>;
}
