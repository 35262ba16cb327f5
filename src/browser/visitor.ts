import type { BrowserContext, BrowserContextOptions } from 'playwright';
import type { Demo } from '../demo/demo.js';
import { ShowrunnerError, messageOf } from '../support/errors.js';
import { playwright } from './playwright.js';

/** Who the app takes the browser for. */
export type Visitor = Pick<
  Demo,
  'device' | 'colorScheme' | 'locale' | 'timezone' | 'geolocation' | 'permissions'
>;

/**
 * A device's `isMobile` is left out: it lets the browser shrink a wide page to fit, after which the
 * page's pixels are no longer those of the overlay and the video.
 */
export function visitorOptions(visitor: Visitor): BrowserContextOptions {
  const { device, colorScheme, locale = 'en-US', timezone = 'UTC', geolocation } = visitor;
  const { userAgent, hasTouch, deviceScaleFactor } = (device && playwright().devices[device]) || {};
  return {
    userAgent,
    hasTouch,
    deviceScaleFactor,
    colorScheme,
    locale,
    timezoneId: timezone,
    geolocation: geolocation && { latitude: geolocation[0], longitude: geolocation[1] },
  };
}

/** The headless shell has no notifications, and says "denied" whatever was granted. */
function allowNotifications(origins: string[]): void {
  if (!origins.includes(location.origin) || typeof Notification === 'undefined') return;
  Object.defineProperty(Notification, 'permission', { get: () => 'granted' });
  Notification.requestPermission = async (then) => (then?.('granted'), 'granted');
}

/** Only to the app's own addresses: in a window, the clipboard and the camera are the user's. */
export async function grantPermissions(
  context: BrowserContext,
  { permissions = [], geolocation }: Visitor,
  urls: string[],
): Promise<void> {
  const all = ['clipboard-read', 'clipboard-write', ...permissions];
  if (geolocation) all.push('geolocation');
  const origins = urls.map((url) => new URL(url).origin);
  await Promise.all(origins.map((origin) => context.grantPermissions(all, { origin }))).catch(
    (cause: unknown) => {
      const message = `The browser refuses the demo's permissions: ${messageOf(cause).split('\n')[0]}`;
      throw new ShowrunnerError('DEMO_INVALID', message, { cause });
    },
  );
  if (all.includes('notifications')) await context.addInitScript(allowNotifications, origins);
}
