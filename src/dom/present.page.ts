// This runs in workers too, so it imports nothing that needs a window.
import { replaceDates } from '../support/dates.js';
import { PRESENT_KEY, type Present } from './present.js';

const realNow = Date.now;
let shifted: number | undefined;
let timesCookies = false;

/** The browser holds `expires` against the real time. `max-age` wins over it. */
function withMaxAge(cookie: string): string {
  const expires = Date.parse(/;\s*expires\s*=([^;]*)/i.exec(cookie)?.[1] ?? '');
  if (Number.isNaN(expires) || /;\s*max-age\s*=\s*-?\d/i.test(cookie)) return cookie;
  return `${cookie};max-age=${Math.floor((expires - Date.now()) / 1000)}`;
}

function timeCookies(): void {
  if (timesCookies) return;
  timesCookies = true;
  const documents = globalThis.Document?.prototype;
  const write = documents && Object.getOwnPropertyDescriptor(documents, 'cookie')?.set;
  if (write) {
    Object.defineProperty(documents, 'cookie', {
      set(this: Document, cookie: unknown) {
        write.call(this, withMaxAge(String(cookie)));
      },
    });
  }
  const stores = globalThis.CookieStore?.prototype;
  if (!stores) return;
  stores.set = new Proxy(stores.set, {
    apply(set, store, args: [CookieInit]) {
      const [cookie] = args;
      if (cookie?.expires == null) return Reflect.apply(set, store, args);
      const expires = Math.max(0, Number(cookie.expires) - Date.now() + realNow());
      return Reflect.apply(set, store, [{ ...cookie, expires }]);
    },
  });
}

function shift(offset: number): void {
  if (shifted === undefined) {
    replaceDates(() => realNow() + (shifted ?? 0));
    const { timeOrigin } = performance;
    Object.defineProperty(Performance.prototype, 'timeOrigin', {
      get: () => timeOrigin + (shifted ?? 0),
    });
    timeCookies();
  }
  shifted = offset;
}

const key = Symbol.for(PRESENT_KEY);
const value: Present = { shift, timeCookies };
if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value });
