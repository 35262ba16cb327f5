import type { Box } from '../../../overlay/cues.js';
import { boxOf, centreOf, clamp, contains, grow } from '../../../overlay/geometry.js';
import type { Deck, Picture, Slide, Typing } from '../deck.js';

/** In milliseconds. */
const TYPING = { perCharacter: 45, least: 400, most: 2200, hold: 550 };
const DENSITY = 2;

/** The app's picture. It fetches each file when it is first asked for, and shows a picture only whole. */
export class Screen {
  private readonly images = new Map<
    number,
    { image: HTMLImageElement; loaded: Promise<unknown> }
  >();
  /** Counts what was asked for, so that a slow picture cannot replace a later one. */
  private turn = 0;

  constructor(
    private readonly element: HTMLElement,
    private readonly deck: Deck,
  ) {}

  load(picture: Picture): Promise<unknown> {
    return Promise.all(picture.map((index) => this.imageOf(index).loaded));
  }

  /** False if something else has been asked for meanwhile. */
  async show(picture: Picture): Promise<boolean> {
    const turn = ++this.turn;
    await this.load(picture);
    if (turn !== this.turn) return false;
    this.element.replaceChildren(...picture.map((index) => this.imageOf(index).image));
    return true;
  }

  /** Types into a slide's field. False if something else has been asked for meanwhile. */
  async type({ picture, hotspot: field }: Slide, typing: Typing): Promise<boolean> {
    const hasMoved = !typing.text && !(field && contains(grow(field, 1), typing.box));
    if (!(await this.show(hasMoved ? typing.picture : picture))) return false;
    const { turn } = this;
    await this.load(typing.picture);
    const area = grow((typing.text && field) || typing.box, 4);
    const canvas = this.placed(document.createElement('canvas'), area);
    [canvas.width, canvas.height] = [area.width * DENSITY, area.height * DENSITY];
    const pen = canvas.getContext('2d')!;
    pen.scale(DENSITY, DENSITY);
    pen.translate(-area.x, -area.y);
    const { characters } = typing;
    const duration = clamp(characters * TYPING.perCharacter, TYPING.least, TYPING.most);
    const since = performance.now();
    for (let time = 0; turn === this.turn; time = performance.now() - since) {
      if (time > duration + TYPING.hold) return true;
      const share = Math.min(1, Math.floor((characters * time) / duration) / characters);
      if (typing.text) write(pen, typing, grow(area, -8), share);
      else this.uncover(pen, typing, share);
      if (!canvas.isConnected) this.element.append(canvas);
      await new Promise(requestAnimationFrame);
    }
    return false;
  }

  private uncover(
    pen: CanvasRenderingContext2D,
    { picture, lines, ground, rightToLeft }: Typing,
    share: number,
  ): void {
    for (const index of picture) {
      const [{ image }, { x, y, width, height }] = [this.imageOf(index), this.deck.pieces[index]!];
      if (image.naturalWidth > 0) pen.drawImage(image, x, y, width, height);
    }
    let left = share * lines.reduce((sum, line) => sum + line.width, 0);
    for (const { x, y, width, height } of lines) {
      const shown = clamp(left, 0, width);
      pen.fillStyle = ground;
      pen.fillRect(rightToLeft ? x : x + shown, y, width - shown, height);
      pen.fillStyle = '#808080';
      if (left >= 0 && left < width)
        pen.fillRect(rightToLeft ? x + width - shown : x + shown, y, 1.5, height);
      left -= width;
    }
  }

  private imageOf(index: number): { image: HTMLImageElement; loaded: Promise<unknown> } {
    const known = this.images.get(index);
    if (known) return known;
    const piece = this.deck.pieces[index]!;
    const image = this.placed(Object.assign(new Image(), { src: piece.file, alt: '' }), piece);
    // One that failed is fetched again when it is next needed.
    const loaded = image.decode().catch(() => setTimeout(() => this.images.delete(index)));
    this.images.set(index, { image, loaded });
    return { image, loaded };
  }

  private placed<Part extends HTMLElement>(part: Part, { x, y, width, height }: Box): Part {
    const page = boxOf(this.deck.viewport);
    const [across, down] = [100 / page.width, 100 / page.height];
    Object.assign(part.style, {
      left: `${x * across}%`,
      top: `${y * down}%`,
      width: `${width * across}%`,
      height: `${height * down}%`,
    });
    return part;
  }
}

function write(
  pen: CanvasRenderingContext2D,
  { text = '', ground }: Typing,
  box: Box,
  share: number,
): void {
  const characters = [...text];
  const typed = characters.slice(0, share * characters.length).join('');
  pen.fillStyle = ground;
  pen.fillRect(box.x, box.y, box.width, box.height);
  pen.fillStyle = Number(/ (\d+)/.exec(ground)?.[1]) > 127 ? '#16161c' : '#f4f4f6';
  pen.font = '14px system-ui, sans-serif';
  pen.textBaseline = 'middle';
  pen.fillText(typed, box.x + 6, Math.min(centreOf(box).y, box.y + 18), box.width - 12);
}
