import { editor } from 'monaco-editor';

const host = document.getElementById('code');
// Its worker only adds suggestions from the text's own words.
self.MonacoEnvironment = { getWorker: () => new Worker(URL.createObjectURL(new Blob([]))) };
const view = editor.create(host, {
  value: 'old()',
  language: 'javascript',
  editContext: !host.matches('.textarea'),
});
window.state = { text: () => view.getValue(), lock: () => view.updateOptions({ readOnly: true }) };
