import { StateEffect } from '@codemirror/state';
import { basicSetup, EditorView } from 'codemirror';

const parent = document.getElementById('code');
const view = new EditorView({ doc: 'old()', extensions: basicSetup, parent });
window.state = {
  text: () => String(view.state.doc),
  lock: () =>
    view.dispatch({ effects: StateEffect.appendConfig.of(EditorView.editable.of(false)) }),
};
