import type { Scene } from '../../overlay/scene.js';

export const SCENE_KEY = 'showrunner.scene';

/**
 * Fetches the code that draws. Every page of an app loads the player, and few play a demo, so this
 * is a script of its own. Unlike a script tag, `import()` needs no Trusted Types policy.
 */
export async function loadScene(url: string): Promise<typeof Scene> {
  await import(url).catch(() => {
    throw new Error(`The player cannot load ${url.split('?')[0]}. Is Showrunner still running?`);
  });
  return Reflect.get(window, Symbol.for(SCENE_KEY)) as typeof Scene;
}
