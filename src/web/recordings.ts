import { realpath } from 'node:fs/promises';
import path from 'node:path';
import type { Project } from '../project/project.js';
import { isInside } from '../support/paths.js';

/** What `record` leaves for a demo, by the name that the library serves it under. */
const PARTS = {
  'video.mp4': { ending: '.mp4', type: 'video/mp4' },
  'video.webm': { ending: '.webm', type: 'video/webm' },
  'poster.jpg': { ending: '.poster.jpg', type: 'image/jpeg' },
  'captions.vtt': { ending: '.vtt', type: 'text/vtt; charset=utf-8' },
};

/** The parts of a demo's recording that exist. A link that leads out of the videos' folder is not one. */
export async function recordingOf(
  project: Project,
  name: string,
): Promise<Record<string, { file: string; type: string }>> {
  const real = (file: string): Promise<string | undefined> => realpath(file).catch(() => undefined);
  const folder = await real(project.videosDir);
  const parts = Object.entries(PARTS).map(async ([part, { ending, type }]) => {
    const file = folder && (await real(path.join(folder, name + ending)));
    return file && isInside(folder, file) ? [[part, { file, type }] as const] : [];
  });
  return Object.fromEntries((await Promise.all(parts)).flat());
}
