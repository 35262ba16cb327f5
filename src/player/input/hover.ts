const MARK = 'data-showrunner-hover';
const rewritten = new WeakSet<CSSStyleSheet>();

function widen(rules: CSSRuleList): void {
  for (const rule of rules as Iterable<Partial<CSSStyleRule & CSSImportRule>>) {
    if (rule.selectorText?.includes(':hover') && !rule.selectorText.includes(MARK)) {
      rule.selectorText = rule.selectorText.replace(/(?<!\\):hover\b/g, `:is(:hover,[${MARK}])`);
    }
    if (rule.styleSheet) widenSheet(rule.styleSheet);
    if (rule.cssRules) widen(rule.cssRules);
  }
}

function widenSheet(sheet: CSSStyleSheet): void {
  if (rewritten.has(sheet)) return;
  rewritten.add(sheet);
  try {
    widen(sheet.cssRules);
  } catch {
    // A style sheet from another origin cannot be read.
  }
}

/**
 * No event can make `:hover` match, and many menus open by nothing else. So the app's rules are
 * widened, in place, to match an attribute as well.
 */
export function setHovered(element: Element, hovered: boolean): void {
  // An editor takes a changed attribute inside it for an edit.
  if (element.parentElement?.isContentEditable) return;
  element.toggleAttribute(MARK, hovered);
  const root = element.getRootNode() as Partial<DocumentOrShadowRoot>;
  for (const sheet of [...(root.styleSheets ?? []), ...(root.adoptedStyleSheets ?? [])]) {
    widenSheet(sheet);
  }
}
