import { ifGone } from '../../dom/protocol.js';
import type { ElementId, OutlineNode } from '../../dom/protocol.js';
import { Found, type Place } from '../../steps/targets/found.js';
import { inspect } from '../frames.js';

/** A node of the whole page's outline, across its frames. */
export interface Item extends Omit<OutlineNode, 'children'> {
  place: Place;
  parent?: Item;
  children: Item[];
}

export interface Outline {
  /** Differs after every page load. */
  document: number;
  title: string;
  items: Item[];
}

/** Advertising can bring dozens, each of which costs a round trip. */
const MOST_FRAMES = 20;

export function flatten(items: Item[], all: Item[] = []): Item[] {
  for (const item of items) {
    all.push(item);
    flatten(item.children, all);
  }
  return all;
}

export function isDialog(item: Item): boolean {
  return item.role === 'dialog' || item.role === 'alertdialog';
}

function adopt(nodes: OutlineNode[], place: Place, parent?: Item): Item[] {
  return nodes.map((node) => {
    const item: Item = {
      ...node,
      place,
      parent,
      inView: node.inView && (parent?.role !== 'iframe' || parent.inView),
      children: [],
    };
    item.children = adopt(node.children, place, item);
    return item;
  });
}

/** The outline of a frame, or of one element in it, with the content of its iframes. */
export async function readOutline(place: Place, id?: ElementId, parent?: Item): Promise<Outline> {
  const { nodes, ...page } = await inspect(place).outline(id);
  const items = adopt(nodes, place, parent);
  const frames = flatten(items).filter((item) => item.role === 'iframe');
  await Promise.all(
    frames.map(async (item, index) => {
      const read = async (): Promise<Item[] | undefined> => {
        const content = index < MOST_FRAMES && (await new Found(place, item.id ?? 0).content());
        return content ? (await readOutline(content, undefined, item)).items : undefined;
      };
      const children = await read().catch(ifGone(undefined));
      if (children) item.children = children;
      else item.text = index < MOST_FRAMES ? '(not loaded)' : '(left out: give it as target)';
    }),
  );
  return { ...page, items };
}

/** Open dialogs move to the front, since nothing else can be used until they close. */
export function dialogsFirst(items: Item[]): Item[] {
  const dialogs = flatten(items).filter((item) => isDialog(item) && item.place === items[0]?.place);
  for (const dialog of dialogs) {
    if (dialog.parent)
      dialog.parent.children = dialog.parent.children.filter((it) => it !== dialog);
    dialog.parent = undefined;
  }
  return [...dialogs.reverse(), ...items.filter((item) => !dialogs.includes(item))];
}

/** A heading with what follows it, up to the next heading of its rank. */
export function sectionOf(heading: Item, roots: Item[]): Item[] {
  const siblings = heading.parent?.children ?? roots;
  const rest = siblings.slice(siblings.indexOf(heading) + 1);
  const end = rest.findIndex((item) => (item.level ?? Infinity) <= (heading.level ?? 0));
  return [heading, ...(end < 0 ? rest : rest.slice(0, end))];
}
