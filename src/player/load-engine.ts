import type { Engine } from './engine.page.js';
import * as resident from './resident.js';

/**
 * Every page of an app loads the player, and few play a demo, so the engine is a script of its own.
 * Unlike a script tag, `import()` needs no Trusted Types policy.
 */
export async function loadEngine(url: string): Promise<Engine> {
  Reflect.set(window, Symbol.for('showrunner.resident'), resident);
  await import(url).catch(() => {
    throw new Error(`The player cannot load ${url.split('?')[0]}. Is Showrunner still running?`);
  });
  return Reflect.get(window, Symbol.for('showrunner.engine')) as Engine;
}
