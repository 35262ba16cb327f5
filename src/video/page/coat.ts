import { ownReach } from './ink.js';

/** Elements that show something whatever their style. */
const DRAWN =
  /^(img|canvas|video|iframe|embed|object|input|textarea|select|button|progress|meter)$/;

const HOVER_STYLES = [
  ...['color', 'background', 'border-color', 'box-shadow', 'outline', 'text-decoration'],
  ...['opacity', 'visibility', 'filter', 'transform', 'font-weight', 'fill', 'stroke', 'content'],
];

/** What an element paints by itself, as far as a scroll has to know. */
export interface Coat {
  /** `flat` is a colour and side borders at most, so that all of its rows look the same. */
  paints: 'nothing' | 'flat' | 'detail';
  isOpaque: boolean;
  /** How far it paints outside its box. Infinity where that cannot be told. */
  reach: number;
  /** How far corners and borders reach in from its top and bottom. */
  rim: number;
  /** Its background stays put as it scrolls. */
  isAnchored: boolean;
  /** It changes the look of what is inside it, by where that is. */
  isMasked: boolean;
  clips: boolean;
  /** Differs once a hover has restyled it. */
  look: string;
}

const isClear = (colour: string): boolean => /^rgba\(.*, 0\)$|\/ 0\)$/.test(colour);

const hasText = (parent: Node | null): boolean =>
  [...(parent?.childNodes ?? [])].some((node) => node instanceof Text && node.data.trim());

function pseudoReach(style: CSSStyleDeclaration): number {
  if (style.position === 'fixed' || style.position === 'sticky') return Infinity;
  const lengths = (...values: string[]): number[] => values.map((one) => parseFloat(one) || 0);
  const out = -Math.min(0, ...lengths(style.top, style.right, style.bottom, style.left));
  const turned = style.transform === 'none' ? 0 : Math.max(...lengths(style.width, style.height));
  return ownReach(style) + out + turned;
}

function radiusOf(element: Element, { borderRadius }: CSSStyleDeclaration): number {
  const most = Math.min(element.clientWidth, element.clientHeight) / 2;
  const radii = (borderRadius.match(/[\d.e+]+(?=px)/g) ?? []).map(Number);
  return borderRadius.includes('%') ? most : Math.min(most, Math.max(0, ...radii));
}

export function coatOf(element: Element): Coat {
  const style = getComputedStyle(element);
  const { backgroundColor, backgroundImage, borderTopWidth, borderBottomWidth } = style;
  const pseudos = ['::before', '::after']
    .map((pseudo) => getComputedStyle(element, pseudo))
    .filter(({ content, display }) => !/^(none|normal)$/.test(content) && display !== 'none')
    // A clearfix shows nothing.
    .filter((one) => !/^"\s*"$/.test(one.content) || parseFloat(one.height) !== 0);
  const reach = Math.max(ownReach(style), ...pseudos.map(pseudoReach));
  const hasDetail =
    backgroundImage !== 'none' ||
    style.backdropFilter !== 'none' ||
    style.boxShadow.includes('inset') ||
    pseudos.length > 0 ||
    element instanceof SVGElement ||
    DRAWN.test(element.localName) ||
    hasText(element) ||
    hasText(element.shadowRoot);
  const isFlat = !isClear(backgroundColor) || reach > 0 || /[1-9]/.test(style.borderWidth);
  const isShown = element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  const isMasked = style.maskImage !== 'none' || style.clipPath !== 'none';
  const border = Math.max(parseFloat(borderTopWidth), parseFloat(borderBottomWidth));
  return {
    paints: isShown && hasDetail ? 'detail' : isShown && isFlat ? 'flat' : 'nothing',
    isOpaque: isShown && !isMasked && style.opacity === '1' && isSolid(backgroundColor),
    reach: isShown ? reach : 0,
    rim: Math.max(border, radiusOf(element, style)),
    isAnchored: backgroundImage !== 'none' && style.backgroundAttachment.includes('fixed'),
    isMasked,
    clips: style.overflowY !== 'visible',
    look: [style, ...pseudos]
      .flatMap((one) => HOVER_STYLES.map((name) => one.getPropertyValue(name)))
      .join(),
  };
}

function isSolid(colour: string): boolean {
  return !colour.startsWith('rgba(') && !colour.includes('/');
}
