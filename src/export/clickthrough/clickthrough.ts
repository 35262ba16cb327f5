import { createCanvas } from '@napi-rs/canvas';
import { loadLogo } from '../../video/compose/logo.js';
import type { Files } from '../formats.js';
import { addPicture } from '../publish.js';
import type { Story } from '../story.js';
import type { Slide } from './deck.js';
import { pageOf, type Brand } from './page.js';
import { Pieces } from './pieces.js';
import { slidesOf } from './slides.js';
import { typingOf } from './typing.js';

/** Twice the height at which it shows. */
const LOGO_HEIGHT = 96;

/** As pixels, since an SVG opened by its own address could run a script on the host's origin. */
async function brandOf({ logo, theme }: Story, files: Files): Promise<Brand | undefined> {
  if (!logo) return undefined;
  const { image, ratio, plate } = await loadLogo(logo, theme.chapter.background);
  const pen = createCanvas(Math.ceil(LOGO_HEIGHT * ratio), LOGO_HEIGHT).getContext('2d');
  pen.imageSmoothingQuality = 'high';
  pen.drawImage(
    image as Parameters<typeof pen.drawImage>[0],
    0,
    0,
    LOGO_HEIGHT * ratio,
    LOGO_HEIGHT,
  );
  return { file: addPicture(files, 'logo', 'png', await pen.canvas.encode('png')), plate };
}

/** `index.html` and its pictures. */
export async function clickthrough(story: Story): Promise<Files> {
  const { drafts, closing } = slidesOf(story);
  const pieces = new Pieces(story);
  const slides: Slide[] = [];
  for (const draft of drafts) {
    const { photo, typed, ...slide } = draft;
    const picture = await pieces.add(photo);
    const found = await typingOf(story, draft);
    const typing = found && {
      ...found,
      picture: found.text ? picture : await pieces.add(typed!.photo),
    };
    slides.push({
      ...slide,
      picture,
      typing,
      alt: `${story.title}: the screen at step ${slides.length + 1}`,
    });
  }
  const files: Files = new Map();
  const { name, viewport } = story;
  const actions = story.moments.filter(({ kind }) => kind === 'action').length;
  const deck = { name, viewport, slides, pieces: await pieces.finish(files, actions) };
  return files.set('index.html', await pageOf(story, deck, closing, await brandOf(story, files)));
}
