// What player.js holds from the first moment of a page and lends to the engine, which it fetches
// later. These keep state or take the browser's own timers as they load, so a second copy would be
// wrong. The build reads this list, and leaves these modules out of the engine's bundle.
export * from '../dom/activity.js';
export * from '../dom/clock.js';
export * from '../dom/intercept.js';
export * from './controls.js';
export * from './live/host.js';
export * from './watch.js';
export * from './blurs.js';
