import { z } from 'zod';
import { didYouMean } from '../support/suggest.js';
import { DEVICES } from './devices.js';
import { numeric } from './values.js';

function unknownDevice(input: unknown): string {
  const hint =
    didYouMean(String(input), Object.keys(DEVICES)) ||
    ' Try "iPhone 15", "Pixel 7" or "iPad Mini", with or without " landscape".';
  return `Playwright has no device ${JSON.stringify(input)}.${hint}`;
}

export const deviceSchema: z.ZodType<string> = z.enum(Object.keys(DEVICES), {
  error: ({ input }) => unknownDevice(input),
});

export function deviceOf(
  name: string | undefined,
): { viewport: { width: number; height: number }; touch: boolean } | undefined {
  const device = name === undefined ? undefined : DEVICES[name];
  return device && { viewport: { width: device[0], height: device[1] }, touch: device[2] };
}

function isLocale(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}

function isTimezone(timeZone: string): boolean {
  try {
    return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone !== '';
  } catch {
    return false;
  }
}

export const localeSchema = z.string().refine(isLocale, 'expected a locale such as en-GB');

export const timezoneSchema = z
  .string()
  .refine(isTimezone, 'expected a time zone such as Europe/Lisbon');

function degrees(name: string, most: number): z.ZodType<number> {
  const error = `a ${name} is a number from -${most} to ${most}`;
  return numeric(z.number({ error }).min(-most, error).max(most, error));
}

export const geolocationSchema = z.tuple([degrees('latitude', 90), degrees('longitude', 180)], {
  error: 'expected [latitude, longitude], such as [52.52, 13.40]',
});

/** Those that Playwright can grant in Chromium. */
export const permissionSchema = z.enum([
  'accelerometer',
  'ambient-light-sensor',
  'background-sync',
  'camera',
  'clipboard-read',
  'clipboard-write',
  'geolocation',
  'gyroscope',
  'local-fonts',
  'local-network-access',
  'magnetometer',
  'microphone',
  'midi',
  'midi-sysex',
  'notifications',
  'payment-handler',
  'screen-wake-lock',
  'storage-access',
]);
