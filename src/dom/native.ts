import { observeCalls } from './intercept.js';
import { NATIVE_BINDING, type NativeLog } from './native-log.js';
import { isElement, isTag } from './tree.js';
import { isVisible } from './visible.js';

const PICKERS = /^(date|datetime-local|month|week|time|color)$/;

function tell(log: NativeLog): void {
  const send = Reflect.get(window, NATIVE_BINDING) as
    ((log: NativeLog) => Promise<void>) | undefined;
  send?.(log).catch(() => {});
}

function selectedText(): string {
  const field = document.activeElement;
  return field && (isTag(field, 'input') || isTag(field, 'textarea'))
    ? field.value.slice(field.selectionStart ?? 0, field.selectionEnd ?? undefined)
    : String(getSelection());
}

/**
 * The clipboard is not read back: it is shared with earlier demos and, in a window, with the user,
 * so that it could hold the expected text without the page having put it there.
 */
function watchCopying(): void {
  let copying: DataTransfer | null = null;
  for (const type of ['copy', 'cut'] as const) {
    const note = ({ clipboardData, isTrusted }: ClipboardEvent): void => {
      if (!isTrusted) return;
      copying = clipboardData;
      const copied = selectedText();
      if (copied) tell({ copied });
    };
    addEventListener(type, note, true);
  }
  observeCalls(DataTransfer.prototype, ['setData'], (data, _result, [type, text]) => {
    if (data === copying && /^text(\/plain)?$/i.test(String(type))) tell({ copied: String(text) });
  });
  if (typeof Clipboard === 'undefined') return;
  observeCalls(Clipboard.prototype, ['writeText', 'write'], (_clipboard, writing, [what]) => {
    const read = async (): Promise<void> => {
      await writing;
      const item = Array.isArray(what) ? (what[0] as ClipboardItem) : undefined;
      if (!item) return tell({ copied: String(what) });
      const isText = item.types.includes('text/plain');
      tell({ copied: isText ? await (await item.getType('text/plain')).text() : '' });
    };
    read().catch(() => {});
  });
}

function noteClick(event: MouseEvent): void {
  const [hit] = event.composedPath() as Node[];
  if (!hit || !isElement(hit)) return;
  if (isTag(hit, 'input') && PICKERS.test(hit.type) && !hit.readOnly) tell({ unseen: 'picker' });
  if (isTag(hit, 'input') && hit.list?.options.length) tell({ unseen: 'suggestions' });
  if (isTag(hit, 'select') && !hit.multiple && hit.size < 2) tell({ unseen: 'list' });
}

/** A click on a submit button that the browser itself turns down. */
function isRefused(hit: Element): boolean {
  const button = hit.closest<HTMLButtonElement>('button, input');
  if (button?.type !== 'submit' || button.formNoValidate || !button.form) return false;
  return !button.form.noValidate && button.form.matches(':invalid');
}

export function watchNative(): void {
  watchCopying();
  addEventListener('click', noteClick, true);
  // Last, since a page that checks the form itself prevents the click's default.
  addEventListener('click', (event) => {
    const [hit] = event.composedPath() as Node[];
    if (!event.defaultPrevented && hit && isElement(hit) && isRefused(hit))
      tell({ unseen: 'bubble' });
  });
  observeCalls(HTMLInputElement.prototype, ['showPicker'], (input) => {
    if (PICKERS.test(input.type)) tell({ unseen: 'picker' });
  });
  // In a window, the dialog would hold the page until a person closed it.
  window.print = () => tell({ unseen: 'print' });
}

const noted = new WeakSet<Element>();

/** Whether a PDF has been embedded since the last call. A headless browser does not even request it. */
export function embedsPdf(): boolean {
  const fresh = [
    ...document.querySelectorAll<HTMLEmbedElement & { data?: string }>('embed, object'),
  ]
    .filter((it) => /pdf$/i.test(it.type) || /\.pdf($|[?#])/i.test(it.src ?? it.data))
    .filter((it) => !noted.has(it) && isVisible(it));
  for (const element of fresh) noted.add(element);
  return fresh.length > 0;
}
