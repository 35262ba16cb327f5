import { html } from 'hono/html';
import type { Demo } from '../../demo/demo.js';
import type { ExportFormat } from '../../export/formats.js';
import { EXPORT_TITLES } from '../exports.js';
import type { UnsupportedStep } from '../player-script.js';
import { pathTo, type Visit } from '../visit.js';
import { icon } from './icons.js';
import { counted } from '../../support/wording.js';
import { errorText, type Html } from './layout.js';

interface Playable {
  name: string;
  demo: Demo;
  /** The parts that were recorded, such as `video.mp4`. */
  recording: string[];
  videoMs?: number;
  estimateMs: number;
  exports: ExportFormat[];
  unsupported: UnsupportedStep[];
}

export type Listing = Playable | { name: string; error: string };

/** The video's, or without one an estimate. */
function lengthOf({ videoMs, estimateMs }: Playable): string {
  const seconds = Math.max(1, Math.round((videoMs ?? estimateMs) / 1000));
  if (!videoMs)
    return `About ${seconds < 100 ? `${seconds} s` : `${Math.round(seconds / 60)} min`}`;
  return seconds < 100 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

function assetLinks(visit: Visit, { name, demo, recording, exports }: Playable): Html | undefined {
  const video = ['video.mp4', 'video.webm'].find((part) => recording.includes(part));
  const link = (text: string, ...parts: string[]): Html =>
    html`<a
      href="${pathTo(visit, 'demos', name, ...parts)}"
      aria-label="${text} of ${demo.title ?? name}"
      >${text}</a
    >`;
  const links = [
    ...(video ? [link('Video', video)] : []),
    ...exports.map((format) => link(EXPORT_TITLES[format], 'exports', format, 'index.html')),
  ];
  return links.length > 0 ? html`<p class="assets">${links}</p>` : undefined;
}

/** The video where there is one. Otherwise the demo's opening line, as its viewer will meet it. */
function screen(visit: Visit, { name, demo, recording }: Playable): Html {
  const address = (part: string): string | undefined =>
    recording.includes(part) ? pathTo(visit, 'demos', name, part) : undefined;
  const [poster, captions] = [address('poster.jpg'), address('captions.vtt')];
  const video = address('video.mp4') ?? address('video.webm');
  if (video) {
    return html`<video
      class="screen"
      controls
      playsinline
      src="${video}"
      aria-label="Video of ${demo.title ?? name}"
      ${poster ? html`preload="none" poster="${poster}"` : html`preload="metadata"`}
    >
      ${captions && html`<track kind="captions" label="Subtitles" src="${captions}" />`}
    </video>`;
  }
  if (poster) return html`<img class="screen" src="${poster}" alt="" />`;
  const [opening] = demo.steps.flatMap((step) => (step.kind === 'subtitle' && step.text) || []);
  return html`<div class="screen blank" aria-hidden="true">
    ${opening && html`<p dir="auto">${opening}</p>`}
  </div>`;
}

function cautions(unsupported: UnsupportedStep[]): Html | undefined {
  if (unsupported.length === 0) return undefined;
  const reasons = [...new Set(unsupported.map(({ reason }) => reason))].map((reason) => {
    const steps = unsupported
      .filter((step) => step.reason === reason)
      .map(({ index }) => index + 1);
    return html`<li>
      <strong>${steps.length === 1 ? 'Step' : 'Steps'} ${steps.join(', ')}:</strong> ${reason}
    </li>`;
  });
  return html`<div
    class="cautions"
    role="note"
    aria-label="${counted(unsupported.length, 'step')} that may not play here"
  >
    ${icon('warning')}
    <ul>
      ${reasons}
    </ul>
  </div>`;
}

export function demoCard(visit: Visit, listing: Listing): Html {
  if ('error' in listing) {
    return html`<li class="demo broken card">
      <h2>${icon('warning')}${listing.name} has an error</h2>
      ${errorText(listing.error)}
    </li>`;
  }
  const { name, demo } = listing;
  const title = demo.title ?? name;
  return html`<li class="demo card">
    ${screen(visit, listing)}
    <div class="about">
      <h2 dir="auto">${title}</h2>
      ${demo.description && html`<p class="description" dir="auto">${demo.description}</p>`}
      <p class="facts">
        <span>${icon('clock')}${lengthOf(listing)}</span>
        ${demo.seed && html`<span>${icon('seed')}Seed ${demo.seed}</span>`}
      </p>
      ${assetLinks(visit, listing)} ${cautions(listing.unsupported)}
      <footer>
        <code title="Starts at ${demo.startAt}">${demo.startAt}</code>
        <a
          class="button quiet"
          href="${pathTo(visit, 'demos', name, 'play')}?mode=tour"
          aria-label="Tour of ${title}"
          >Tour</a
        >
        <a
          class="button primary"
          href="${pathTo(visit, 'demos', name, 'play')}"
          aria-label="Play ${title}"
          >${icon('play')}Play</a
        >
      </footer>
    </div>
  </li>`;
}
