import { tidy } from './text.js';
import { elementsIn } from './tree.js';

/** Where tooltip libraries keep their text. */
const TOOLTIP =
  /^(data-)?((bs-)?(original-)?title|(mat|p|uk-)?tooltip(-content)?|tip|tippy-content)$/;
/** `fa-trash`, `lucide-save`, `el-icon-edit`, `icon_close`, `oo-ui-icon-bold`, `trash-icon`. */
const ICON_CLASS =
  /^(?:(?:.*(?:icons?|ico)|fa|bi|bx[sl]?|mdi|lucide|feather|ti|pi|ri|ph|la|i-\w+)[-_:]+(.+)|(.+)[-_]icon)$/;
/** The classes of an icon that say how it is drawn, or what it is in. */
const MANNER =
  /^(\d.*|x*[sl]|sm|md|lg|fw|small|medium|large|solid|regular|light|bold|thin|duotone|brands|outlined?|filled|round(ed)?|sharp|spin|only|start|end|left|right|inline|svg|font|text|has|is|with|wrap(per)?|container|btn|button|(el|ant|v|q|n|p|mat|ui)([-_](btn|button))?|tabler|material|default|clickable|disabled|(size|color|density|variant)-.*)$|__|_$/;

/** A longer description is an instruction, and no name. */
const LONGEST = 60;

function iconOf(part: Element): string | undefined {
  const attribute = (name: string): string => part.getAttribute(name) ?? '';
  const address = part.matches('use, img')
    ? attribute('href') || attribute('xlink:href') || attribute('src')
    : '';
  return (
    attribute('data-icon') ||
    attribute('data-lucide') ||
    attribute('icon') ||
    (part.localName.endsWith('icon') && attribute('name')) ||
    /^(\w+?)(?:Outlined|Rounded)?Icon$/.exec(attribute('data-testid'))?.[1] ||
    (!/^(data|blob):/.test(address) &&
      /(?:^|[#/])(?:icon[-_])?([a-z][a-z_-]*)(?:\.[\w.]+)?(?:\?.*)?$/i.exec(address)?.[1]) ||
    Array.from(part.classList, (name) => ICON_CLASS.exec(name)?.slice(1).join('')).findLast(
      (name) => name && !MANNER.test(name),
    )
  );
}

/** What a person would call a control that has no name: the words of its tooltip, or its icon. */
export function iconNameOf(control: Element): string {
  const parts = [control, ...elementsIn(control).slice(0, 8)];
  // A tooltip often hangs on a wrapper, since a disabled button hears no pointer.
  const wrapper = control.parentElement?.childElementCount === 1 ? [control.parentElement] : [];
  const tooltip = [...parts, ...wrapper]
    .flatMap((part) => [...part.attributes])
    .find(({ name, value }) => TOOLTIP.test(name) && /\p{L}/u.test(value) && value !== 'true');
  const described = control.ownerDocument.getElementById(
    control.getAttribute('aria-describedby') ?? '',
  );
  const description = tidy(described?.textContent ?? '');
  const icon = parts.map(iconOf).findLast(Boolean) ?? '';
  return (
    tidy(tooltip?.value ?? '') ||
    icon
      .replace(/^.*:/, '')
      .replace(/(?<=[a-z])(?=[A-Z])|[-_]+/g, ' ')
      .toLowerCase() ||
    (description.length <= LONGEST ? description : '')
  );
}
