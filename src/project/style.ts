import { withCards } from '../demo/cards.js';
import type { Demo } from '../demo/demo.js';
import type { ThemeInput } from '../demo/style.js';
import { estimateDuration } from '../demo/traits.js';
import { deviceOf } from '../demo/visitor.js';
import { isColor } from '../overlay/brand.js';
import { resolveTheme, type Theme } from '../overlay/theme.js';
import { ShowrunnerError } from '../support/errors.js';
import type { VideoOptions, VoiceOptions } from '../video/options.js';
import type { Config } from './config.js';

/** How one demo looks and sounds. */
export interface Style {
  video: VideoOptions;
  theme: ThemeInput;
  voice?: VoiceOptions;
}

const isKeyed = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function over<T>(base: T, changes: unknown): T {
  if (!isKeyed(base) || !isKeyed(changes)) return (changes ?? base) as T;
  const changed = Object.entries(changes).map(([key, value]) => [key, over(base[key], value)]);
  return { ...base, ...Object.fromEntries(changed) };
}

/** Only a film has a shape of its own, so to ask for one is to ask for that look. */
function lookOf({ look, aspect }: VideoOptions): VideoOptions['look'] {
  return look ?? (aspect ? 'film' : 'plain');
}

/** About how long a demo's video is, in milliseconds. */
export function videoLength(config: Config, demo: Demo): number {
  return estimateDuration(withCards(demo), lookOf(over(config.video, demo.video)));
}

/** The config's keys, then the demo's, then `flags`: the later win, key by key. */
export function styleOf(config: Config, demo: Demo, flags?: Partial<VideoOptions>): Style {
  const video = over(over(config.video, demo.video), flags);
  const theme = over(config.theme ?? {}, demo.theme);
  const isTouched = deviceOf(demo.device)?.touch && (theme.cursor?.style ?? 'auto') === 'auto';
  if (theme.brand !== undefined && !isColor(theme.brand)) {
    const message = `theme.brand: "${theme.brand}" is not a colour. Write one such as "#0f766e".`;
    throw new ShowrunnerError('CONFIG_INVALID', message);
  }
  return {
    video: { ...video, look: lookOf(video) },
    theme: isTouched ? over(theme, { cursor: { style: 'touch' } }) : theme,
    voice: config.voice && over(config.voice, demo.voice),
  };
}

/** The theme for a demo that is shown in a page. */
export function themeOf(config: Config, demo?: Demo): Theme {
  const { theme, video } = demo ? styleOf(config, demo) : config;
  return resolveTheme(theme, { film: video.look === 'film' });
}
