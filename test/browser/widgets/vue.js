import { createApp, reactive } from 'vue/dist/vue.esm-browser.prod.js';

window.state = reactive({ title: 'Old', note: '', agreed: false });

createApp({
  setup: () => ({ state: window.state }),
  template: `<label>Title <input v-model="state.title"></label>
    <label>Note <textarea v-model.trim="state.note"></textarea></label>
    <label><input type="checkbox" v-model="state.agreed"> Agree</label>`,
}).mount('#app');
