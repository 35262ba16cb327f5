import { registerRichText } from '@lexical/rich-text';
import { EditorView as CodeView, basicSetup } from 'codemirror';
import { $createParagraphNode, $createTextNode, $getRoot, createEditor } from 'lexical';
import { baseKeymap } from 'prosemirror-commands';
import { keymap } from 'prosemirror-keymap';
import { schema } from 'prosemirror-schema-basic';
import { EditorState } from 'prosemirror-state';
import { EditorView as ProseView } from 'prosemirror-view';

const find = (selector) => document.querySelector(selector);
find('#app').innerHTML = `<style>[contenteditable] { white-space: pre-wrap }</style>
  <div id="prosemirror"></div><div id="codemirror"></div><div id="lexical" contenteditable></div>`;

const doc = schema.node('doc', null, schema.node('paragraph', null, schema.text('Old words')));
const prose = new ProseView(find('#prosemirror'), {
  state: EditorState.create({ doc, plugins: [keymap(baseKeymap)] }),
});
const code = new CodeView({
  doc: 'Old words',
  extensions: basicSetup,
  parent: find('#codemirror'),
});
const lexical = createEditor();
lexical.setRootElement(find('#lexical'));
registerRichText(lexical);
lexical.update(() =>
  $getRoot().append($createParagraphNode().append($createTextNode('Old words'))),
);

/** Each editor's own model, not its DOM. */
window.state = {
  prosemirror: () => prose.state.doc.textBetween(0, prose.state.doc.content.size, '\n'),
  codemirror: () => code.state.doc.toString(),
  lexical: () => lexical.read(() => $getRoot().getTextContent().replaceAll('\n\n', '\n')),
};
