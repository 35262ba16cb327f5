// `showrunner/web`. Apps import this on every boot, in production too, so the rest loads on the first request.
export { demoId, type DemoIdAttribute } from './demo-id.js';
export { createHandler, type WebHandler } from './handler.js';
export { createMiddleware, type WebMiddleware } from './middleware.js';
export type { WebOptions } from './options.js';
