import type { BrowserAudience } from '../browser/audience.js';
import type { Secrets } from '../support/secrets.js';
import type { Narrator } from './voice/narrator.js';

/** Gives a camera its voice, and keeps secrets out of what is shown, captioned and spoken. */
export function narrate(
  camera: BrowserAudience,
  secrets: Secrets,
  narrator?: Narrator,
): BrowserAudience {
  const show = camera.cue.bind(camera);
  const hide = (text: string): string => secrets.redact(text);
  camera.cue = async (cue) => {
    if (cue.kind === 'menu') return show({ ...cue, options: cue.options.map(hide) });
    if (cue.kind === 'chapter') {
      return show({ ...cue, title: hide(cue.title), text: cue.text && hide(cue.text) });
    }
    if (cue.kind !== 'subtitle' || cue.text === null) return show(cue);
    const text = hide(cue.text);
    return show({ ...cue, text, duration: (await narrator?.clipFor(text))?.durationMs });
  };
  if (narrator) camera.speak = async (text) => (await narrator.clipFor(hide(text))).durationMs;
  return camera;
}
