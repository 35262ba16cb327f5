/**
 * Code editors close brackets, indent lines and accept suggestions as keys arrive, and draw only
 * the lines in view. So text goes in and comes out past their keyboard handling.
 */

import { closestTo } from './tree.js';

/** Monaco, Ace, and CodeMirror 5 and 6. */
export const CODE_EDITOR = '.monaco-editor[data-uri], .ace_editor, .CodeMirror, .cm-editor';
/** What takes the keys in one, as opposed to the fields of its search box. */
const INPUT =
  '.native-edit-context, .inputarea, .ace_text-input, .cm-content, .CodeMirror > div > textarea, .CodeMirror-code[contenteditable]';

export interface CodeEditor {
  readOnly?: boolean;
  /** Its text, as far as that can be told without moving the caret. */
  glance(): string;
  /** Its whole text, where a glance is not. It needs the focus, and leaves the caret at the end. */
  read?(): string;
  selectAll(): void;
  toEnd(): void;
  /** Puts text in place of the selection. */
  insert(text: string): unknown;
}

interface Ace {
  getReadOnly(): boolean;
  getValue(): string;
  selectAll(): void;
  navigateFileEnd(): void;
  getSelectionRange(): unknown;
  session: { replace(range: unknown, text: string): unknown };
  selection: { moveToPosition(position: unknown): void };
  renderer: { scrollCursorIntoView(): void };
}

interface CodeMirror5 {
  isReadOnly(): boolean;
  getValue(): string;
  execCommand(name: string): void;
  replaceSelection(text: string): void;
}

interface CodeMirror6 {
  state: { readOnly: boolean; doc: { length: number }; replaceSelection(text: string): object };
  dispatch(...changes: object[]): void;
}

/** What the editors hang on their elements. */
type Marked = Element & {
  env?: { editor: Ace };
  CodeMirror?: CodeMirror5;
  cmView?: { view?: CodeMirror6 };
  cmTile?: { view?: CodeMirror6 };
};

/** The editor that an element is a part of. */
export function codeRootOf(element: Element): Element | undefined {
  return element.matches(`:is(input, textarea):not(${INPUT}, .ime-text-area)`)
    ? undefined
    : closestTo(element, CODE_EDITOR);
}

export function isCodeInput(element: Element): boolean {
  return element.matches(INPUT) && codeRootOf(element) !== undefined;
}

export function codeInputOf(root: Element): HTMLElement | undefined {
  return root.querySelector<HTMLElement>(INPUT) ?? undefined;
}

/** A bundled Monaco keeps its object to itself, so this goes by its shortcuts and clipboard events. */
function monaco(root: Element, input: Element): CodeEditor {
  const isMac = navigator.userAgent.includes('Macintosh');
  const press = (keyCode: number, command = false): boolean =>
    input.dispatchEvent(
      new KeyboardEvent('keydown', {
        keyCode,
        [isMac ? 'metaKey' : 'ctrlKey']: command,
        bubbles: true,
        cancelable: true,
      }),
    );
  const exchange = (type: string, clipboardData: DataTransfer): boolean =>
    input.dispatchEvent(new ClipboardEvent(type, { clipboardData, cancelable: true }));
  const editor: CodeEditor = {
    glance: () =>
      [...root.querySelectorAll<HTMLElement>('.view-line')]
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replace(/\u00a0/g, ' '))
        .join('\n'),
    read() {
      const copied = new DataTransfer();
      editor.selectAll();
      exchange('copy', copied);
      editor.toEnd();
      // With nothing to select, it copies a whole empty line.
      const isEmpty = copied.getData('vscode-editor-data').includes('"isFromEmptySelection":true');
      return isEmpty ? '' : copied.getData('text/plain');
    },
    selectAll: () => press(65, true),
    toEnd: () => press(isMac ? 40 : 35, true),
    insert(text) {
      if (!text) return press(8);
      const pasted = new DataTransfer();
      pasted.setData('text/plain', text);
      // Without this it looks for files on the real clipboard, and the browser asks the viewer.
      pasted.setData('text/uri-list', '# none');
      exchange('paste', pasted);
      // It reads the text in a later task, which comes before this one.
      return new Promise((resolve) => pasted.items[0]?.getAsString(resolve));
    },
  };
  return editor;
}

/** None for any other element, and for an editor whose script has yet to run. */
export function codeEditorOf(root: Marked): CodeEditor | undefined {
  const input: Marked | undefined = root.matches(CODE_EDITOR) ? codeInputOf(root) : undefined;
  if (!input) return undefined;
  const [ace, mirror] = [root.env?.editor, root.CodeMirror];
  const view = (input.cmTile ?? input.cmView)?.view;
  if (ace) {
    return {
      readOnly: ace.getReadOnly(),
      glance: () => ace.getValue(),
      selectAll: () => ace.selectAll(),
      toEnd: () => ace.navigateFileEnd(),
      insert(text) {
        ace.selection.moveToPosition(ace.session.replace(ace.getSelectionRange(), text));
        ace.renderer.scrollCursorIntoView();
      },
    };
  }
  if (mirror) {
    return {
      readOnly: mirror.isReadOnly(),
      glance: () => mirror.getValue(),
      selectAll: () => mirror.execCommand('selectAll'),
      toEnd: () => mirror.execCommand('goDocEnd'),
      insert: (text) => mirror.replaceSelection(text),
    };
  }
  if (view) {
    const select = (anchor: number): void =>
      view.dispatch({ selection: { anchor, head: view.state.doc.length } });
    return {
      readOnly: view.state.readOnly || !(input as HTMLElement).isContentEditable,
      glance: () => String(view.state.doc),
      selectAll: () => select(0),
      toEnd: () => select(view.state.doc.length),
      // As typing, so that a list of completions opens for a later step to choose from.
      insert: (text) =>
        view.dispatch(view.state.replaceSelection(text), {
          scrollIntoView: true,
          userEvent: 'input.type',
          filter: false,
        }),
    };
  }
  return root.matches('.monaco-editor') ? monaco(root, input) : undefined;
}
