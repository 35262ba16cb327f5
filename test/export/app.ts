export const SECRET = 'hunter2-very-secret';

const STYLE = `<style>body { margin: 0; padding: 24px; font: 15px sans-serif; background: #fff }
  label { display: block; margin-bottom: 18px } input, select { padding: 6px; font: inherit }
  @keyframes spin { to { rotate: 1turn } }</style>`;

export const ROUTES = {
  '/login': `${STYLE}<body style="background: #f0f"><a href="/">Backstage door</a>`,
  '/': `${STYLE}<h1>Orders</h1><a href="/new" style="position: absolute; right: 30px; top: 30px">New *order* &lt;img src=x&gt;</a>`,
  '/new': `${STYLE}<form onsubmit="event.preventDefault(); if (confirm('Send it?')) done.textContent = 'Sent with ' + token.value">
    <label>Title: <input id="title" autofocus></label>
    <label>Token <input id="token"></label>
    <label>Card <input id="card"></label>
    <label>Size <select><option>Small<option value="l">Large</select></label>
    <label><input type="checkbox"> Gift wrap</label>
    <button>Send</button></form><p id="done"></p><button id="person" type="button">Ada Lovelace</button>`,
  '/stills': `${STYLE}<div id="box" style="margin: 60px; width: 200px; height: 100px; background: #00f"></div>
    <input autofocus><div style="width: 30px; height: 30px; background: #000; animation: spin 1s linear infinite"></div>
    <p id="echo" style="width: 200px; height: 20px; color: #f00">${SECRET}</p>
    <div style="height: 60px; overflow: auto"><div style="height: 300px"></div><div id="paned" style="width: 50px; height: 20px; background: #0f0"></div></div>
    <div id="tall" style="margin-top: 600px; width: 100px; height: 900px; background: #0ff"></div>`,
};

export const TITLE = 'Orders </script><b>& more';
export const SUBTITLE = '1. Start <img src=x onerror=alert(1)> with *one* {order}';

const header = { version: 1, viewport: '900x500' };

export const ORDER = JSON.stringify({
  ...header,
  title: TITLE,
  theme: { highlight: { color: '#ff8000' } },
  start_at: '/',
  setup: [
    { goto: '/login' },
    { click: { text: 'Backstage door' } },
    { blur: '#card' },
    { blur: '#person' },
  ],
  steps: [
    { chapter: 'Writing' },
    { subtitle: SUBTITLE },
    { click: 'a' },
    { type: { target: '#title', text: 'Ten `blue` mugs' } },
    { subtitle: 'The token is ${env.DEMO_TOKEN}.' },
    { fill: { target: '#token', text: '${env.DEMO_TOKEN}' } },
    { fill: { target: '#card', text: '4242 1881' } },
    { select: { target: 'select', option: 'l' } },
    { check: { label: 'Gift wrap' } },
    { click: { target: 'absent', optional: true } },
    { request: { url: '/login' } },
    { clock: '+1d' },
    { chapter: 'Sending' },
    { click: { role: 'button', name: 'Send' } },
    { dialog: 'accept' },
    { hover: '#person' },
    { expect: { text: 'Sent with' } },
    { chapter: { title: 'That is all', text: 'Try it yourself.' } },
  ],
});

export const STILLS = JSON.stringify({
  ...header,
  theme: { highlight: { color: '#ff8000' } },
  start_at: '/stills',
  steps: [
    { subtitle: 'No still shows this.' },
    { screenshot: 'page' },
    { screenshot: { name: 'echo', target: '#echo', padding: 0 } },
    { screenshot: { name: 'paned', target: '#paned', padding: 0 } },
    { screenshot: { name: 'tall', target: '#tall', padding: 4 } },
    { screenshot: 'again' },
    { highlight: '#box' },
    { screenshot: { name: 'box', target: '#box' } },
    { highlight: { target: '#box', note: 'Look here' } },
    { screenshot: { name: 'noted', target: '#box' } },
    { expect: { target: 'input', timeout: 300 } },
  ],
});
