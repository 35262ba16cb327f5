import { atOnce } from '../../dom/at-once.js';
import { coverAt, coversOf, isClear, isShadeAt } from '../../dom/cover.js';
import { frameView, shownBox } from '../../dom/on-screen.js';
import { childrenOf, isElement, isTag, labelElementsOf, styleOf } from '../../dom/tree.js';
import { plainBox, viewOf } from '../../dom/visible.js';
import type { Box } from '../../overlay/cues.js';
import { areaOf, centreOf, grow, intersection, toScreen, union } from '../../overlay/geometry.js';
import { EMPTY_SURVEY, SURVEY_KEY, type Survey, type SurveyApi } from '../survey.js';

const PICTURE = 'img, svg, canvas, video, input[type=checkbox], input[type=radio]';
const FIELD = 'input, textarea, select';
const GROUP = 'tr, li, fieldset, form, [role=row], [role=listitem], [role=option], [role=group]';
const BUTTON = 'button, a, [role=button], [role=tab], input[type=submit]';
/** More than a screen can show legibly. It bounds the time that a survey takes. */
const MOST_INKS = 1500;
const TEXT_AIR = 4;
/** In CSS pixels: a label that stands further from its field is not seen as a part of it. */
const LABEL_REACH = 32;

/** What the ancestors of an element do to it. */
interface Setting {
  clip: Box | null;
  /** The clip for a descendant that is positioned absolutely. */
  outerClip: Box | null;
  floats: boolean;
  /** From its frame's viewport to the top one. */
  place(box: Box): Box;
}

function keyOf(text: string): number {
  let key = 0;
  for (let at = 0; at < text.length; at++) key = (Math.imul(key, 31) + text.charCodeAt(at)) | 0;
  return key;
}

/** A logo or an icon that is only a background. */
function isPainted(element: Element, { backgroundImage }: CSSStyleDeclaration): boolean {
  return (
    backgroundImage.includes('url(') &&
    !element.matches(`html, body, ${FIELD}`) &&
    !element.firstElementChild &&
    !element.textContent?.trim()
  );
}

function caretBox(): Box | undefined {
  const selection = getSelection();
  const isEditing = (document.activeElement as HTMLElement | null)?.isContentEditable;
  const rect = isEditing && selection?.rangeCount && selection.getRangeAt(0).getClientRects()[0];
  return rect ? { ...plainBox(rect), width: Math.max(1, rect.width) } : undefined;
}

class Surveyor {
  private readonly survey: Survey = { ...EMPTY_SURVEY, inks: [], panels: [], accents: {} };
  private readonly textColors = new Map<string, number>();
  private readonly ruler = new OffscreenCanvas(1, 1).getContext('2d')!;

  take(): Survey {
    this.enter(document, (box) => box);
    const [most] = [...this.textColors].sort((a, b) => b[1] - a[1]);
    const rightToLeft = styleOf(document.body ?? document.documentElement).direction === 'rtl';
    const isShaded = isShadeAt(document, { x: 2, y: innerHeight - 2 });
    return {
      ...this.survey,
      caret: caretBox(),
      isShaded,
      rightToLeft,
      textColor: most?.[0] ?? EMPTY_SURVEY.textColor,
    };
  }

  private enter({ documentElement: root }: Document, place: Setting['place']): void {
    const clip = viewOf(root);
    this.visit(root, { clip, outerClip: clip, floats: false, place });
  }

  private visit(element: Element, outer: Setting): void {
    const style = styleOf(element);
    if (style.display === 'none' || style.opacity === '0') return;
    if (this.survey.inks.length > MOST_INKS) return;
    const { position } = style;
    const isRoot = element.matches('html, body');
    const lifted = position === 'fixed' || position === 'absolute';
    const clip = position === 'fixed' ? viewOf(element) : lifted ? outer.outerClip : outer.clip;
    const box = plainBox(element.getBoundingClientRect());
    const shown = clip && intersection(box, clip);
    if (!isRoot && areaOf(box) > 0 && !intersection(box, viewOf(element))) return;

    const setting = { ...outer, clip, floats: outer.floats || lifted };
    if (!isRoot && style.overflow !== 'visible' && style.display !== 'contents')
      setting.clip = shown;
    if (position !== 'static') setting.outerClip = setting.clip;
    const drawn = shown !== null && style.visibility === 'visible';
    if (drawn && !isRoot && this.addPanel(element, shown, setting)) setting.floats = false;

    if (drawn && isPainted(element, style)) this.addInk(element, box, setting, '', 0);
    if (element.matches(PICTURE)) {
      if (drawn) this.addInk(element, box, setting, element.getAttribute('src') ?? '', 0);
    } else if (element.matches(FIELD)) {
      if (drawn) this.addField(element as HTMLInputElement, box, setting);
    } else if (isTag(element, 'iframe')) {
      const place = (inner: Box): Box => outer.place(toScreen(inner, frameView(element)));
      if (drawn && element.contentDocument?.body) this.enter(element.contentDocument, place);
    } else {
      for (const child of childrenOf(element)) {
        if (isElement(child)) this.visit(child, setting);
        else if (style.visibility === 'visible') this.addText(element, child, setting);
      }
    }
  }

  /** Answers whether it is a surface: what is on it does not float by itself. */
  private addPanel(element: Element, box: Box, { floats, place }: Setting): boolean {
    const { backgroundColor, borderBottomWidth, boxShadow, color } = styleOf(element);
    const filled = !isClear(backgroundColor);
    const outlined = parseFloat(borderBottomWidth) > 0 || boxShadow !== 'none';
    if (element.matches(BUTTON)) {
      const { accents } = this.survey;
      if (filled) accents[backgroundColor] = (accents[backgroundColor] ?? 0) + 8;
      accents[color] = (accents[color] ?? 0) + 1;
    }
    if (!(filled || outlined || element.matches(GROUP)) || box.height < 12) return false;
    // A dialog's shade, or the shell of an app, is not a thing on the page.
    if (areaOf(box) > 0.9 * areaOf(viewOf(element))) return false;
    if (coverAt(element, centreOf(box))) return filled;
    this.survey.panels.push({ ...place(box), floats: floats && filled });
    return filled;
  }

  private addText(parent: Element, node: Node, setting: Setting): void {
    const text = node.nodeType === Node.TEXT_NODE ? node.nodeValue?.trim() : '';
    if (!text) return;
    const { fontSize, color } = styleOf(parent);
    const range = parent.ownerDocument.createRange();
    range.selectNode(node);
    for (const line of range.getClientRects()) {
      // A line's box is taller than its glyphs, which would leave no gutter between lines.
      const spare = Math.max(0, line.height - parseFloat(fontSize)) / 2;
      const box = { ...plainBox(line), y: line.y + spare, height: line.height - 2 * spare };
      this.addInk(parent, box, setting, text, parseFloat(fontSize));
    }
    this.textColors.set(color, (this.textColors.get(color) ?? 0) + text.length);
  }

  /** A field's text has no box of its own, so it is measured. */
  private addField(field: HTMLInputElement, box: Box, setting: Setting): void {
    const { fontSize, fontFamily, fontWeight, paddingLeft, paddingTop, direction, textAlign } =
      styleOf(field);
    const chosen = (field as Element as HTMLSelectElement).selectedOptions?.[0]?.text;
    const text = chosen ?? (field.value || field.placeholder || ' ');
    const [size, inset] = [parseFloat(fontSize), parseFloat(paddingLeft)];
    this.ruler.font = `${fontWeight} ${fontSize} ${fontFamily}`;
    const room = Math.max(1, box.width - 2 * inset);
    const widths = text.split('\n').map((line) => this.ruler.measureText(line).width);
    const width = Math.min(room, Math.max(size / 2, ...widths));
    const isLong = field.localName === 'textarea';
    const lines = widths.reduce((sum, one) => sum + Math.max(1, Math.ceil(one / room)), 0);
    const height = isLong ? Math.min(box.height, lines * size * 1.5) : size;
    const share =
      textAlign === 'center' ? 0.5 : Number(textAlign === 'right' || direction === 'rtl');
    const x = box.x + inset + (room - width) * share;
    const y = box.y + (isLong ? parseFloat(paddingTop) : (box.height - size) / 2);
    this.addInk(field, { x, y, width, height }, setting, text, size);
  }

  private addInk(element: Element, whole: Box, setting: Setting, text: string, size: number): void {
    const box = setting.clip && intersection(whole, setting.clip);
    if (!box || box.width < 3 || box.height < 3) return;
    const cover = coverAt(element, centreOf(box));
    if (cover && !cover.isShade) return;
    this.survey.inks.push({ ...setting.place(box), size, key: keyOf(text), dim: Boolean(cover) });
  }
}

/** A heading's box is as wide as its column, but all that shows of it is its text. */
function bareText(element: Element): Box | undefined {
  const { backgroundColor, backgroundImage, borderWidth, boxShadow, fontSize } = styleOf(element);
  const isBare =
    isClear(backgroundColor) &&
    [backgroundImage, boxShadow].every((it) => it === 'none') &&
    borderWidth === '0px';
  const isInline = [...element.children].every((child) => styleOf(child).display === 'inline');
  if (!isBare || !isInline || element.matches(FIELD) || !element.textContent?.trim())
    return undefined;
  const range = element.ownerDocument.createRange();
  range.selectNodeContents(element);
  const { x, y, width, height } = range.getBoundingClientRect();
  const spare = 0.15 * parseFloat(fontSize);
  return { x: x - TEXT_AIR, y: y + spare, width: width + 2 * TEXT_AIR, height: height - 2 * spare };
}

/** A list item's bullet or number stands outside its box. */
function withMarker(element: Element, box: Box): Box {
  const { display, listStyleType, listStylePosition, direction, fontSize } = styleOf(element);
  if (display !== 'list-item' || listStyleType === 'none' || listStylePosition === 'inside')
    return box;
  const room = 1.3 * parseFloat(fontSize);
  return { ...box, x: box.x - (direction === 'rtl' ? 0 : room), width: box.width + room };
}

/** A field means little without its label. */
function withLabel(element: Element, box: Box): Box {
  const [label] = element.matches(FIELD) ? labelElementsOf(element) : [];
  if (!label || label.contains(element) || !shownBox(label)) return box;
  const range = element.ownerDocument.createRange();
  range.selectNodeContents(label);
  const words = plainBox(range.getBoundingClientRect());
  return words.width > 16 && intersection(grow(box, LABEL_REACH), words) ? union(box, words) : box;
}

/** The first line of an inline element that wraps, its last, and those between as one. Each reaches into one below it. */
function linesOf(element: Element, shown: Box): Box[] | undefined {
  if (styleOf(element).display !== 'inline') return undefined;
  const lines: Box[] = [];
  for (const rect of element.getClientRects()) {
    const box = intersection(plainBox(rect), shown);
    const last = lines.at(-1);
    if (box)
      lines.push(last && centreOf(box).y < last.y + last.height ? union(lines.pop()!, box) : box);
  }
  if (lines.length < 2) return undefined;
  if (lines.length > 3) lines.splice(1, 0, lines.splice(1, lines.length - 2).reduce(union));
  return lines.map((line, at) => {
    const next = lines[at + 1];
    const meets = next && next.x + next.width > line.x && line.x + line.width > next.x;
    return meets ? { ...line, height: Math.max(line.height, next.y - line.y) } : line;
  });
}

const api: SurveyApi = {
  survey: () => atOnce(() => new Surveyor().take()),
  sight(element, hugs) {
    const shown = shownBox(element);
    const text = hugs && shown && bareText(element);
    const box =
      (text &&
        intersection(text, {
          ...shown,
          x: shown.x - TEXT_AIR,
          width: shown.width + 2 * TEXT_AIR,
        })) ||
      shown;
    const { x, y } = element.getBoundingClientRect();
    const own = (one: Box): Box => toScreen(one, { x, y, scale: 1 });
    return (
      box && {
        box: own(hugs ? withLabel(element, withMarker(element, box)) : box),
        covers: coversOf(element, box).map(own),
        lines: linesOf(element, grow(box, TEXT_AIR))?.map(own),
      }
    );
  },
};

Reflect.set(globalThis, Symbol.for(SURVEY_KEY), api);
