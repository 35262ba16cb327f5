import { DEFAULT_THEME } from '../overlay/look.js';
import { Overlay } from './live/overlay.js';
import { pageApi, type PageApi } from './page-api.js';
import { Playback } from './playback.js';

let overlay: Overlay | undefined;

const engine = {
  Playback,
  pageApi: (): PageApi => pageApi(() => (overlay ??= new Overlay(DEFAULT_THEME))),
};

/** The part of the player that performs steps and draws. */
export type Engine = typeof engine;

Reflect.set(window, Symbol.for('showrunner.engine'), engine);
