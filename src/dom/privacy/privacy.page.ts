import { Blur } from './blur.js';
import { watchChanges } from './watch.js';
import { fieldOf } from '../fields.js';
import { PRIVACY, type Privacy } from './contract.js';

const blur = new Blur();

function mask(element: Element): void {
  let field = fieldOf(element) ?? (element as HTMLElement);
  if (field.matches('[type=password]')) return;
  const root = field.getRootNode() as ParentNode;
  const names = ['id', 'name', 'data-demo-id', 'aria-label', 'placeholder'];
  const name = names.find((attribute) => field.getAttribute(attribute));
  const twin = name && `${field.localName}[${name}="${CSS.escape(field.getAttribute(name)!)}"]`;
  // A re-render may strip the style, or replace the field with another like it.
  const apply = (): void => {
    if (!field.isConnected && twin) field = root.querySelector(twin) ?? field;
    field.style.setProperty('-webkit-text-security', 'disc', 'important');
  };
  watchChanges(document, apply);
  apply();
}

const privacy: Privacy = { blur: (target) => blur.add(target), mask };

if (!(PRIVACY in window)) Object.defineProperty(window, PRIVACY, { value: privacy });
