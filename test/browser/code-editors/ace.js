import ace from 'ace-builds';
import 'ace-builds/src-noconflict/ext-language_tools.js';
import 'ace-builds/src-noconflict/mode-javascript.js';

const view = ace.edit('code', {
  value: 'old()',
  mode: 'ace/mode/javascript',
  useWorker: false,
  enableLiveAutocompletion: true,
});
window.state = { text: () => view.getValue(), lock: () => view.setReadOnly(true) };
