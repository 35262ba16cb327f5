import type { Browser, BrowserContext, Page } from 'playwright';
import { DEFAULT_THEME } from '../../src/overlay/look.js';
import { Scene } from '../../src/overlay/scene.js';
import { measure } from '../../src/video/compose/fonts.js';
import type { Layout } from '../../src/video/layout.js';
import { SteppedCamera } from '../../src/video/shoot/stepped.js';
import type { Shot, TakeEvent } from '../../src/video/take.js';

export const BEAT = 1000 / 30;

export interface Studio {
  camera: SteppedCamera;
  context: BrowserContext;
  page: Page;
  shots: Shot[];
}

/** A rolling camera on a blank page, with no stage and no composer. */
export async function openStudio(browser: Browser, layout: Layout): Promise<Studio> {
  const { viewport } = layout;
  const shots: Shot[] = [];
  const add = (event: TakeEvent): unknown => event.kind === 'shot' && shots.push(event);
  const camera = new SteppedCamera(
    {
      take: { add, reach: async () => {} },
      layout,
      scene: new Scene({ theme: DEFAULT_THEME, viewport, measure }),
      signal: new AbortController().signal,
      warn() {},
    },
    BEAT,
  );
  const context = await browser.newContext({ viewport, ...camera.contextOptions });
  await camera.prepare({
    context,
    viewport,
    dialogOpen: false,
    loading: false,
    loaded: async () => {},
    get page() {
      return context.pages()[0]!;
    },
  });
  const page = await context.newPage();
  await camera.begin();
  return { camera, context, page, shots };
}
