import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Page } from 'playwright';

/** One way in which a page's pixels change. `OTHER` in its markup is a second origin. */
export interface Change {
  html: string;
  before?(page: Page): Promise<unknown>;
  /** A script, or a function that can answer the page's request for `/held`. */
  act?:
    | string
    | ((
        page: Page,
        answer: (type: string, body: string | Buffer) => Promise<void>,
      ) => Promise<unknown>);
  /** How many beats in a row to compare, and whether to act before each. */
  rounds?: number;
  repeats?: boolean;
  /** The captures after the first must cover less than this share of the page. */
  clipped?: number;
  /** Milliseconds that it may take to be noticed, where that is more than one beat. */
  within?: number;
}

const FONT = createRequire(import.meta.url).resolve(
  '@fontsource/inter/files/inter-latin-900-normal.woff2',
);
const PICTURE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><circle cx="20" cy="20" r="20"/></svg>';
const SLIDE = '@keyframes slide { to { translate: 200px } }';
const LINES = '<p>Line</p>'.repeat(30);

const typing = (html: string, rounds: number, clipped?: number, text = 'W'): Change => ({
  html,
  before: (page) => page.focus('#f'),
  act: (page) => page.keyboard.type(text),
  repeats: true,
  rounds,
  clipped,
});

const arrives = (
  html: string,
  start: string,
  type: string,
  body: string | Buffer,
  done: string,
): Change => ({
  html,
  before: (page) => page.evaluate(`void (${start})`),
  async act(page, answer) {
    await answer(type, body);
    await page.evaluate(done);
  },
});

export const CHANGES: Record<string, Change> = {
  'typing in a field': typing('<input id=f>', 3, 0.2),
  'typing that wraps in a text area': typing(
    '<textarea id=f style="width: 110px; height: 210px; font: 12px sans-serif"></textarea>',
    14,
    0.15,
    'Ww W',
  ),
  'typing in an editor that grows': typing(
    '<div id=f contenteditable style="width: 70px"></div><p>Below</p>',
    5,
    undefined,
    'WW ',
  ),
  'typing that restyles a distant element': typing(
    `<input id=f pattern="W{3}" required><p id=p style="margin-top: 120px">Valid</p>
     <style>body:has(:valid) #p { background: green }</style>`,
    4,
  ),
  'typing while a framework writes the same class and text again': typing(
    `<input id=f oninput="p.classList.remove('a'); p.classList.add('a'); p.textContent = 'Same'">
     <p id=p class="a b" style="margin-top: 150px">Same</p>`,
    3,
    0.2,
  ),
  'text that pushes its neighbours': {
    html: '<div style="display: flex"><b id=n>1</b> words <i>left</i></div>',
    act: 'n.textContent += "0"',
    repeats: true,
    rounds: 2,
    clipped: 0.3,
  },
  'a value set by script': { html: '<input id=f value=a>', act: 'f.value = "Other"' },
  'a hidden checkbox set by script': {
    html: '<input id=f type=checkbox hidden><b>On</b><style>:checked + b { color: red }</style>',
    act: 'f.checked = true',
  },
  'a selection': { html: '<p id=p>Words</p>', act: 'getSelection().selectAllChildren(p)' },
  'a hover that styles a sibling': {
    html: '<b id=b>Here</b><p style="margin-top: 120px">There</p><style>#b:hover + p { color: red }</style>',
    act: (page) => page.mouse.move(30, 65),
  },
  'a focus': {
    html: '<a id=a href=#>Link</a><style>a:focus { background: red }</style>',
    act: 'a.focus()',
  },
  'a shadow that grows and shrinks': {
    html: `<div style="margin: 70px; width: 20px; height: 20px; animation: glow .5s infinite alternate linear"></div>
      <style>@keyframes glow { from { box-shadow: 0 0 0 0 red } to { box-shadow: 0 0 0 70px red } }</style>`,
    rounds: 12,
  },
  "the body's background, which fades across the whole page": {
    html: '<style>body { background: #fff; transition: background .2s linear }</style>',
    act: 'document.body.style.background = "#111"',
    rounds: 4,
  },
  'a change inside a drop shadow': {
    html: '<div style="filter: drop-shadow(90px 90px red)"><b id=n>1</b></div>',
    act: 'n.style.background = "navy"',
  },
  'a shadow inside an enlarged element': {
    html: '<div style="scale: 5; margin: 60px 170px; width: 8px"><div id=n style="height: 8px"></div></div>',
    act: 'n.style.boxShadow = "0 0 0 12px red"',
  },
  'a shape that is used elsewhere': {
    html: '<svg><circle id=c cx=9 cy=9 r=9 /><use href=#c x=200 y=100 /></svg>',
    act: 'c.setAttribute("fill", "red")',
  },
  'an animation that carries an overflowing child': {
    html: `<div style="position: relative; width: 10px; height: 10px; animation: slide 1s linear">
      <b style="position: absolute; top: 90px">Child</b></div><style>${SLIDE}</style>`,
    rounds: 3,
    clipped: 0.3,
  },
  'an animated pseudo-element': {
    html: `<b></b><style>${SLIDE} b::after { content: "Tip"; position: absolute; top: 200px; animation: slide 1s linear }</style>`,
    rounds: 3,
  },
  'a finished Web Animation': {
    html: '<p id=p>Secret</p>',
    act: 'void p.animate({ filter: ["blur(6px)", "blur(6px)"] }, { fill: "both" })',
  },
  'an SVG animation': {
    html: '<svg><circle cy=30 r=20><animate attributeName=cx from=0 to=300 dur=1s /></circle></svg>',
    rounds: 3,
  },
  'drawing on a canvas': {
    html: '<canvas id=c width=80 height=40></canvas><script>let x = 0</script>',
    act: 'c.getContext("2d").fillRect((x += 12), 5, 8, 8)',
    repeats: true,
    rounds: 3,
    clipped: 0.2,
  },
  'a rule added to a style sheet': {
    html: '',
    act: 'document.styleSheets[0].insertRule("p { color: red }")',
  },
  'a change in a closed shadow root': {
    html: '<div id=h></div><script>const root = h.attachShadow({ mode: "closed" }); root.innerHTML = "<b>Old</b>"</script>',
    act: 'root.firstChild.textContent = "New"',
  },
  'an animation in a declared shadow root': {
    html: `<div><template shadowrootmode=open><style>${SLIDE}</style><p style="animation: slide 1s linear">Hi</p></template></div>`,
    rounds: 2,
  },
  'a popover': { html: '<div id=p popover>Menu</div>', act: 'p.showPopover()' },
  'scrolling inside an element': {
    html: `<div id=s style="height: 120px; overflow: auto">${LINES}</div>`,
    act: 's.scrollTop += 15',
    repeats: true,
    rounds: 2,
  },
  'scrolling by single pixels': {
    html: `<div id=s style="height: 300px; overflow: auto; background: white; will-change: scroll-position">${`<p style="margin: 0">${'<b>i</b>'.repeat(20)}</p>`.repeat(20)}</div>`,
    before: (page) => page.evaluate('s.scrollTop = 20'),
    act: 's.scrollTop += 1',
    repeats: true,
    rounds: 6,
  },
  'a change under frosted glass': {
    html: `<p id=p style="position: absolute; left: 240px; top: 180px; font-weight: bold">Words</p>
      <div style="margin-top: 900px"><div style="position: fixed; inset: 0; backdrop-filter: blur(4px)"></div></div>`,
    act: 'p.firstChild.data = "WWW"',
  },
  'typing in a dialog over frosted glass': typing(
    `<div style="position: fixed; inset: 0; backdrop-filter: blur(4px)"></div>
      <div style="position: fixed; inset: 60px; padding: 60px; background: white"><input id=f size=8></div>`,
    3,
    0.2,
  ),
  'typing in a fixed bar on a scrolled page': {
    ...typing(
      `${LINES}<p style="position: fixed; top: 101px; left: 81px">Find <input id=f></p>`,
      3,
      0.2,
    ),
    before: (page) => page.evaluate('scrollTo(0, 300); f.focus()'),
  },
  'typing in a pane that starts at half a pixel': typing(
    `<div style="position: absolute; top: 51px; height: 220px; overflow: auto"><p style="margin-top: 120px">Name <input id=f></p>${LINES}</div>`,
    3,
    0.2,
  ),
  'typing on a right-to-left page that is scrolled sideways': {
    ...typing('<div style="width: 900px; padding-right: 200px">Name <input id=f></div>', 2),
    before: (page) => page.evaluate('document.dir = "rtl"; scrollTo(-100, 0); f.focus()'),
  },
  'a change in a frame of another origin': {
    html: '<iframe src="OTHER/inner"></iframe>',
    act: (page) => page.frames()[1]!.evaluate('p.textContent = "Changed"'),
  },
  'an animation in a frame that may run no script': {
    html: `<iframe sandbox srcdoc="<style>${SLIDE}</style><p style='animation: slide 1s linear'>Hi</p>"></iframe>`,
    rounds: 2,
  },
  'a late image': arrives(
    '<img id=i width=40 height=40>',
    'i.src = "/held"',
    'image/svg+xml',
    PICTURE,
    'i.decode()',
  ),
  'a late background image': arrives(
    '<div id=d style="height: 40px"></div>',
    'd.style.background = "url(/held) no-repeat"',
    'image/svg+xml',
    PICTURE,
    'Object.assign(new Image(), { src: "/held" }).decode()',
  ),
  'a late font': {
    html: '<p id=p>Words</p><style>@font-face { font-family: Late; src: url(/held); font-display: swap }</style>',
    async act(page, answer) {
      await page.evaluate('p.style.fontFamily = "Late"');
      // The camera does not go on without it.
      void answer('font/woff2', readFileSync(FONT));
    },
  },
  'a message from the server': arrives(
    '<p id=p>Waiting</p>',
    'window.got = new Promise((done) => (new EventSource("/held").onmessage = (e) => done(p.textContent = e.data)))',
    'text/event-stream',
    'retry: 600000\ndata: Pushed\n\n',
    'got',
  ),
  'a change that nothing announces': {
    html: '',
    act: 'document.styleSheets[0].cssRules[0].style.color = "red"',
    within: 1300,
  },
};
