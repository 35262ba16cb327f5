import { CONTROL_CASES } from './control-cases.js';
import { VISITOR_CASES } from './visitor-cases.js';

/**
 * The contract of a driver, as data: every step and every option. Both drivers run all of it. Pages
 * report what they saw by calling `saw(...)`, which `pageOf` adds.
 */
export interface StepCase {
  name: string;
  html: string;
  /** In file syntax. */
  steps: Record<string, unknown>[];
  /** What the page must have reported, in order. */
  saw?: unknown[];
  /** An expression that must then be true in the page. */
  holds?: string;
  /** The last step must fail, with this code. */
  fails?: string;
  /** A driver that lacks this ability must say so, in place of all the above. */
  needs?: 'files' | 'tabs' | 'sql' | 'statuses' | 'downloads' | 'clipboard' | 'clock' | 'seed';
}

/** What a suite serves at `/second`. */
export const SECOND_PAGE = '<p>The second page</p>';

export function pageOf({ html }: Pick<StepCase, 'html'>): string {
  return `<script>window.seen = []; function saw(value) { top.seen.push(value) }</script>${html}`;
}

const button = (text: string, more = '') =>
  `<button onclick="saw('${text}')" ${more}>${text}</button>`;
const field = (more = '') => `<label>Title <input id="field" ${more}></label>`;
const title = { label: 'Title' };
const soon = { timeout: 150 };
const rows = ['Ann', 'Anna', 'Bo']
  .map((name) => `<tr><td>${name}<td><button onclick="saw('${name}')">Delete</button>`)
  .join('');

const TARGETS: StepCase[] = [
  {
    name: 'a string is a demo id first, then CSS',
    html: `<nav onclick="saw('tag')">Tag</nav>${button('Tagged', 'data-demo-id="nav"')}${button('Plain', 'class="plain"')}`,
    steps: [{ click: 'nav' }, { click: '.plain' }],
    saw: ['Tagged', 'Plain'],
  },
  {
    name: 'every way to name an element',
    html: `${button('A', 'data-testid="a"')}${button('B', 'aria-label="Bee"')}${button('C', 'data-demo-id="c"')}
      <input placeholder="Search posts" onclick="saw('D')"><p onclick="saw('E')">Some <b>bold</b> words</p>`,
    steps: [
      { test_id: 'a' },
      { label: 'Bee' },
      { demo_id: 'c' },
      { placeholder: 'Search' },
      { text: 'Some bold words' },
      { role: 'button', name: 'A' },
      { css: 'button', nth: -1 },
    ].map((click) => ({ click })),
    saw: ['A', 'B', 'C', 'D', 'E', 'A', 'C'],
  },
  {
    name: 'a whole name wins over a part, and a part will do',
    html: button('Save draft') + button('Save') + button('PUBLISH NOW'),
    steps: [
      { click: { role: 'button', name: 'Save' } },
      { click: { text: 'draft' } },
      { click: { role: 'button', name: 'publish' } },
    ],
    saw: ['Save', 'Save draft', 'PUBLISH NOW'],
  },
  {
    name: "a label's colon or star does not make it a part",
    html: '<label>Password: <input id="a"></label><label>Password again * <input id="b"></label>',
    steps: [{ fill: { target: { label: 'Password' }, text: 'one' } }],
    holds: 'a.value === "one" && b.value === ""',
  },
  {
    name: 'hidden matches do not count',
    html: `<div hidden><button>Go</button></div><button style="visibility: hidden">Go</button>
      <div style="height: 0; overflow: hidden"><button>Go</button></div>
      <details><summary>More</summary><button>Go</button></details>
      <div style="opacity: 0; pointer-events: none"><button>Go</button></div>${button('Go')}`,
    steps: [{ click: { text: 'Go' } }, { click: { role: 'button', name: 'Go', nth: 0 } }],
    saw: ['Go', 'Go'],
  },
  {
    name: 'within and has_text pick a row',
    html: `<table>${rows}</table>`,
    steps: ['Ann', 'Bo'].map((has_text) => ({
      click: { role: 'button', name: 'Delete', within: { role: 'row', has_text } },
    })),
    saw: ['Ann', 'Bo'],
  },
  {
    name: 'several matches are an error',
    html: `<table>${rows}</table>`,
    steps: [{ click: { target: { text: 'Delete' }, ...soon } }],
    saw: [],
    fails: 'TARGET_AMBIGUOUS',
  },
  {
    name: 'a missing target is an error',
    html: button('Save'),
    steps: [{ click: { target: 'not a [selector', ...soon } }],
    saw: [],
    fails: 'TARGET_MISSING',
  },
  {
    name: 'a match in a modal wins over one behind it',
    html: `<button>Delete</button><dialog id="box">${button('Delete')}</dialog><script>box.showModal()</script>`,
    steps: [{ click: { role: 'button', name: 'Delete' } }],
    saw: ['Delete'],
  },
  {
    name: 'open shadow roots are searched',
    html: `<x-card><template shadowrootmode="open"><button onclick="saw('inner')"><slot></slot></button>
      <label>Note <input oninput="saw(this.value)"></label></template>Slotted</x-card>`,
    steps: [
      { click: { role: 'button', name: 'Slotted' } },
      { click: { text: 'Slotted' } },
      { fill: { target: { label: 'Note', within: 'x-card' }, text: 'hi' } },
    ],
    saw: ['inner', 'inner', 'hi'],
  },
  {
    name: 'frame reaches into an iframe',
    html: `<div style="height: 900px"></div><iframe title="Pay" style="border: 20px solid; padding: 15px"
      srcdoc="<div style='height: 400px'></div><button onclick='top.saw(&quot;paid&quot;)'>Pay</button>"></iframe>`,
    steps: [{ click: { role: 'button', name: 'Pay', frame: 'iframe' } }],
    saw: ['paid'],
  },
];

const POINTER: StepCase[] = [
  {
    name: 'click waits for a target to appear and to be enabled',
    html: `${button('Late', 'id="late" hidden disabled')}<script>setTimeout(() => late.hidden = false, 350); setTimeout(() => late.disabled = false, 450)</script>`,
    steps: [{ click: '#late' }],
    saw: ['Late'],
  },
  {
    name: 'a disabled target is an error',
    html: button('Save', 'disabled'),
    steps: [{ click: { target: { text: 'Save' }, ...soon } }],
    fails: 'TARGET_BLOCKED',
  },
  {
    name: 'a covered target is an error',
    html: `${button('Save')}<div id="consent" style="position: fixed; inset: 0" onclick="saw('cover')">Cookies</div>`,
    steps: [{ click: { target: { text: 'Save' }, ...soon } }],
    saw: [],
    fails: 'TARGET_BLOCKED',
  },
  {
    name: 'a target under a sticky bar is scrolled clear of it',
    html: `<div style="position: fixed; inset: 0 0 auto; height: 90px; background: #000"></div>
      <div style="height: 1000px"></div>${button('Under')}<div style="height: 2000px"></div><script>scrollTo(0, 980)</script>`,
    steps: [{ click: { text: 'Under' } }],
    saw: ['Under'],
  },
  {
    name: 'a target that sticks is not scrolled for, though a toast lies on part of it',
    html: `<div style="position: sticky; top: 0">${button('Next', 'style="width: 200px; height: 40px"')}</div>
      <div style="position: fixed; top: 0; left: 0; width: 150px; height: 60px; background: #000"></div>
      <div style="height: 3000px"></div><script>scrollTo(0, 900)</script>`,
    steps: [{ click: { text: 'Next' } }],
    saw: ['Next'],
    holds: 'scrollY === 900',
  },
  {
    name: 'double_click and right_click',
    html: `<p ondblclick="saw('double')" oncontextmenu="saw('menu'); return false">File</p>`,
    steps: [{ double_click: 'p' }, { right_click: 'p' }],
    saw: ['double', 'menu'],
  },
  {
    name: 'offset and modifiers',
    html: `<canvas style="position: absolute; left: 50px; top: 50px" onclick="saw([event.offsetX, event.offsetY, event.shiftKey].join())"></canvas>`,
    steps: [
      { click: { target: 'canvas', offset: [40, 20], modifiers: ['Shift'] } },
      { click: { target: 'canvas', offset: [5, 6] } },
    ],
    saw: ['40,20,true', '5,6,false'],
  },
  {
    name: 'hover opens a menu',
    html: `<div onmouseenter="item.hidden = false">Products ${button('Pricing', 'id="item" hidden')}</div>`,
    steps: [{ hover: { text: 'Products' } }, { click: { text: 'Pricing' } }],
    saw: ['Pricing'],
  },
  {
    name: 'check and uncheck act only when they must',
    html: '<label><input type="checkbox" onchange="saw(this.checked)"> News</label>',
    steps: ['uncheck', 'check', 'check', 'uncheck'].map((kind) => ({ [kind]: { label: 'News' } })),
    saw: [true, false],
  },
  {
    name: 'check reaches a checkbox hidden behind its styled label',
    html: [
      'display: none',
      'position: absolute; opacity: 0; width: 1px; height: 1px',
      'position: absolute; left: -9999px',
    ]
      .map(
        (style, n) =>
          `<input type="checkbox" id="c${n}" style="${style}" onchange="saw(id)"><label for="c${n}">Box ${n}</label>`,
      )
      .join('<br>'),
    steps: [
      { check: { label: 'Box 0' } },
      { check: { role: 'checkbox', name: 'Box 1' } },
      { check: '#c2' },
    ],
    saw: ['c0', 'c1', 'c2'],
  },
  {
    name: 'check works an ARIA switch',
    html: `<button role="switch" aria-checked="false" onclick="this.ariaChecked = 'true'; saw('on')">Dark</button>`,
    steps: [{ check: { role: 'switch' } }, { check: { role: 'switch' } }],
    saw: ['on'],
  },
  {
    name: 'a checkbox that refuses is an error',
    html: '<input type="checkbox" onclick="return false">',
    steps: [{ check: { target: 'input', ...soon } }],
    fails: 'STEP_FAILED',
  },
  {
    name: 'drag with the HTML5 events',
    html: `<p draggable="true" ondragstart="event.dataTransfer.setData('text/plain', 'card')">Card</p>
      <div id="done" style="height: 200px" ondragover="event.preventDefault()" ondrop="saw(event.dataTransfer.getData('text/plain'))">Done</div>`,
    steps: [{ drag: { from: { text: 'Card' }, to: '#done' } }],
    saw: ['card'],
  },
  {
    name: 'drag with the pointer, to an offset, is no long press',
    html: `<p id="card" style="user-select: none">Card</p><div id="zone" style="position: absolute; left: 300px; top: 200px; width: 200px; height: 200px"></div>
      <script>
        let hold;
        card.onpointerdown = () => hold = setTimeout(() => saw('long press'), 400);
        onpointermove = (event) => event.buttons && clearTimeout(hold);
        onpointerup = (event) => saw(Math.round(event.clientX) + ',' + Math.round(event.clientY));
      </script>`,
    steps: [{ drag: { from: '#card', to: '#zone', offset: [10, 30] } }],
    saw: ['310,230'],
  },
  {
    name: 'scroll to a target, and by pixels',
    html: `<div style="height: 3000px"></div><p id="far">Far</p><div style="height: 3000px"></div>`,
    steps: [{ scroll: '#far' }, { scroll: { by: 200 } }],
    holds: 'Math.abs(far.getBoundingClientRect().top + 200 - innerHeight / 2) < 20',
  },
  {
    name: 'scroll pages through a list that has yet to draw the target',
    html: `<div id="pane" style="height: 300px; overflow: auto" onscroll="if (this.scrollTop > 500) late.hidden = false">
      <div style="height: 900px"></div><p id="late" hidden>Late</p></div>`,
    steps: [{ scroll: { text: 'Late' } }],
    holds: '!late.hidden && pane.scrollTop > 600',
  },
  {
    name: 'scroll by finds the pane of a page that stands still',
    html: '<div id="pane" style="height: 300px; overflow: auto"><div style="height: 3000px">Long</div></div>',
    steps: [{ scroll: { by: 400 } }, { scroll: { target: '#pane', by: -100 } }],
    holds: 'pane.scrollTop === 300',
  },
];

const FIELDS: StepCase[] = [
  {
    name: 'type replaces the content key by key',
    html: field('value="Old" onkeyup="saw(event.key)"'),
    steps: [{ type: { target: title, text: 'Né w' } }],
    saw: ['N', 'é', ' ', 'w'],
    holds: 'field.value === "Né w"',
  },
  {
    name: 'type appends, also in an email input',
    html: field('type="email" value="ann@example"'),
    steps: [{ type: { target: title, text: '.com', append: true } }],
    holds: 'field.value === "ann@example.com"',
  },
  {
    name: 'type sends whole graphemes',
    html: field('oninput="saw(event.data)"'),
    steps: [{ type: { target: title, text: '👩‍👩‍👧e\u0301日🇵🇹ש' } }],
    saw: ['👩‍👩‍👧', 'e\u0301', '日', '🇵🇹', 'ש'],
  },
  {
    name: 'type goes on when the field is replaced on each key',
    html: `<div id="box" oninput="const { value } = event.target; box.innerHTML = box.innerHTML; field.value = value">${field()}</div>`,
    steps: [{ type: { target: title, text: 'Olá, 世界' } }],
    holds: 'field.value === "Olá, 世界"',
  },
  {
    name: 'type and fill work in an editable element',
    html: '<div id="editor" contenteditable aria-label="Body"><p>Old</p><p>words</p></div>',
    steps: [
      { fill: { target: { label: 'Body' }, text: 'New' } },
      { type: { target: '#editor', text: ' text', append: true } },
    ],
    holds: 'editor.innerText.trim().replace(/\\s/g, " ") === "New text"',
  },
  {
    name: 'an editor gets the time to answer a shortcut',
    html: `<div id="editor" contenteditable aria-label="Body" style="white-space: pre-wrap"
      oninput="setTimeout(() => this.textContent === '* ' && saw('list'))"></div>`,
    steps: [{ type: { target: '#editor', text: '* Run the tests' } }],
    holds: 'seen[0] === "list" && editor.textContent === "* Run the tests"',
  },
  {
    name: 'text that does not arrive is an error',
    html: field('maxlength="3"'),
    steps: [{ type: { target: title, text: 'Longer' } }],
    fails: 'STEP_FAILED',
  },
  {
    name: 'punctuation that does not arrive is an error too',
    html: field('onkeydown="return false"'),
    steps: [{ type: { target: title, text: '?!' } }],
    fails: 'STEP_FAILED',
  },
  {
    name: 'type fills one box per digit',
    html: `<div id="code">${'<input maxlength="1" oninput="this.nextElementSibling?.focus()">'.repeat(4)}</div>`,
    steps: [{ type: { target: { css: 'input', nth: 0 }, text: '2468' } }],
    holds: '[...code.children].map((box) => box.value).join("") === "2468"',
  },
  {
    name: 'a read-only field is an error',
    html: field('readonly'),
    steps: [{ fill: { target: title, text: 'x', ...soon } }],
    fails: 'TARGET_BLOCKED',
  },
  {
    name: 'fill replaces at once, keeps lines, and clears',
    html: '<textarea oninput="saw(this.value)">Old</textarea>',
    steps: ['One\n<b>two</b>', ''].map((text) => ({ fill: { target: 'textarea', text } })),
    holds: 'seen.includes("One\\n<b>two</b>") && seen.at(-1) === ""',
  },
  {
    name: 'date, range and colour inputs',
    html: ['date', 'range', 'color']
      .map((type) => `<input type="${type}" onchange="saw(this.value)">`)
      .join(''),
    steps: [
      { type: { target: '[type=date]', text: '2026-03-31' } },
      { fill: { target: { role: 'slider' }, text: 80 } },
      { fill: { target: '[type=color]', text: '#3366FF' } },
    ],
    saw: ['2026-03-31', '80', '#3366ff'],
  },
  {
    name: 'a date that the input would drop is an error',
    html: field('type="date" value="2026-01-01"'),
    steps: [{ fill: { target: title, text: '31/03/2026' } }],
    holds: 'field.value === "2026-01-01"',
    fails: 'STEP_FAILED',
  },
  {
    name: 'press submits a form, and sends a chord as a keyboard does',
    html: `<form onsubmit="saw('sent'); return false">${field()}</form>
      <script>onkeydown = (event) => { if (event.ctrlKey && event.key === 'k') { event.preventDefault(); saw('palette') } }</script>`,
    steps: [{ fill: { target: title, text: 'x' } }, { press: 'Enter' }, { press: 'Control+K' }],
    saw: ['sent', 'palette'],
  },
  {
    name: 'select by label, by value, and several',
    html: `<label>Status <select onchange="saw(this.value)"><option value="d">Draft<option value="u">Unpublished<option value="p">Published</select></label>
      <select id="tags" multiple onchange="saw([...this.selectedOptions].map((it) => it.text).join())"><option>a<option selected>b<option>c</select>`,
    steps: [
      { select: { target: { label: 'Status' }, option: 'Published' } },
      { select: { target: { label: 'Status' }, option: 'd' } },
      { select: { target: '#tags', option: ['a', 'c'] } },
    ],
    saw: ['p', 'd', 'a,c'],
  },
  {
    name: 'a missing option is an error',
    html: '<select onchange="saw(this.value)"><option>Draft</select>',
    steps: [{ select: { target: 'select', option: 'Live', ...soon } }],
    saw: [],
    fails: 'STEP_FAILED',
  },
];

const expectations = `<p>Unsaved changes</p><p hidden>Secret</p><p style="opacity: 0">Toast</p>
  <ul><li>One<li>Two<li hidden>Three</ul>${field('value="Hello"')}<input type="checkbox" checked>`;

const EXPECT: StepCase[] = [
  {
    name: 'expect holds for what is true',
    html: expectations,
    steps: [
      { text: 'unsaved changes' },
      { text: 'Secret', visible: false },
      { target: 'li', count: 2 },
      { target: 'ul', text: 'Two' },
      { target: title, value: 'Hello' },
      { target: { role: 'checkbox' }, checked: true },
      { target: { text: 'Three' }, visible: false },
      { url: '/*' },
    ].map((expect) => ({ expect })),
    saw: [],
  },
  {
    name: 'expect waits',
    html: '<p id="out"></p><script>setTimeout(() => out.textContent = "Ready", 500)</script>',
    steps: [{ expect: { text: 'Ready' } }],
    holds: 'out.textContent === "Ready"',
  },
  ...[
    { text: 'Saved' },
    { text: 'Secret' },
    { text: 'Toast' },
    { target: 'li', count: 3 },
    { target: title, value: 'Hell' },
    { target: 'ul', visible: false },
    { target: { role: 'checkbox' }, checked: false },
    { url: '/elsewhere' },
  ].map((expected) => ({
    name: `expect fails for ${JSON.stringify(expected)}`,
    html: expectations,
    steps: [{ expect: { ...expected, ...soon } }],
    fails: 'EXPECT_FAILED',
  })),
];

const pointerEvents = {
  click: 'click',
  double_click: 'dblclick',
  right_click: 'contextmenu',
  hover: 'mousemove',
  check: 'click',
  uncheck: 'click',
};

const OPTIONS: StepCase[] = [
  ...Object.entries(pointerEvents).map(([kind, event]) => ({
    name: `${kind} takes an offset and holds its modifiers`,
    html: `<input type="checkbox" ${kind === 'uncheck' ? 'checked' : ''} style="width: 60px; height: 60px"
      on${event}="if (event.shiftKey) saw([event.offsetX, event.offsetY, event.altKey].join())">`,
    steps: [{ [kind]: { target: 'input', offset: [7, 9], modifiers: ['Shift', 'Alt'] } }],
    saw: ['7,9,true'],
  })),
  ...Object.entries({
    ...Object.fromEntries(
      ['highlight', 'zoom', 'scroll', ...Object.keys(pointerEvents)].map((kind) => [
        kind,
        { target: 'gone' },
      ]),
    ),
    type: { target: 'gone', text: 'x' },
    drag: { from: 'gone', to: 'p' },
  }).map(([kind, value]) => ({
    name: `${kind} gives up on a missing target after its timeout`,
    html: '<p>Here</p>',
    steps: [{ [kind]: { ...value, ...soon } }],
    fails: 'TARGET_MISSING',
  })),
  {
    name: 'per_char_ms leaves the text whole',
    html: field(),
    steps: [{ type: { target: title, text: 'Slow', per_char_ms: 200 } }],
    holds: 'field.value === "Slow"',
  },
  {
    name: 'a key may have its everyday name, and an unknown one is an error',
    html: '<script>onkeydown = (event) => saw(event.key)</script>',
    steps: [{ press: 'esc' }, { press: 'ctrl + j' }, { press: 'Entre' }],
    saw: ['Escape', 'Control', 'j'],
    fails: 'STEP_FAILED',
  },
];

const STAGING: StepCase[] = [
  {
    name: 'narration may stand between a dialog and its answer',
    html: `<button onclick="saw(confirm('Sure?')); saw(prompt('Name?', 'Untitled')); saw(confirm('Again?'))">Ask</button>`,
    steps: [
      { click: 'button' },
      { chapter: { title: 'Questions', text: 'There are three', ms: 300 } },
      { speed: 2 },
      { subtitle: 'It asks' },
      { wait: 10 },
      { dialog: 'accept' },
      { dialog: { text: 'Report' } },
      { dialog: 'dismiss' },
    ],
    saw: [true, 'Report', false],
  },
  {
    name: 'a step waits for the debounce that the one before set off',
    html: `${field('oninput="clearTimeout(window.t); t = setTimeout(() => saw(value), 700)"')}${button('Next')}`,
    steps: [{ type: { target: title, text: 'abc' } }, { click: 'button' }],
    saw: ['abc', 'Next'],
  },
  {
    name: 'a click lands after a highlight and a zoom',
    html: `<div style="height: 2000px"></div>${button('Far')}`,
    steps: [
      { highlight: 'button' },
      { highlight: { targets: ['button', 'div'], note: 'Far down' } },
      { zoom: { targets: ['button'] } },
      { zoom: { target: 'button', scale: 2 } },
      { click: 'button' },
      { zoom: null },
      { highlight: null },
    ],
    saw: ['Far'],
  },
  {
    name: 'screenshot scrolls nothing, and fails without its element',
    html: `<div style="height: 2000px"></div>${button('Far')}`,
    steps: [
      { screenshot: 'page' },
      { screenshot: { name: 'far', target: 'button', padding: 8 } },
      { screenshot: { name: 'maybe', target: 'absent', optional: true } },
      { screenshot: { name: 'gone', target: 'absent', ...soon } },
    ],
    holds: 'scrollY === 0',
    fails: 'TARGET_MISSING',
  },
  {
    name: 'blur makes a match unreadable, and refuses what could never match',
    html: '<code id="key">sk_live_123</code>',
    steps: [{ blur: { target: '#key', ...soon } }, { blur: { css: 'p:::key' } }],
    holds: 'getComputedStyle(key).filter.startsWith("blur(")',
    fails: 'STEP_FAILED',
  },
  {
    name: 'goto loads a page',
    html: '<p>First</p>',
    steps: [{ goto: '/second?page' }, { expect: { text: 'The second page' } }],
    holds: 'location.search === "?page"',
  },
  {
    name: 'upload gives a file to an input',
    html: '<input type="file" onchange="saw(files[0].name)">',
    steps: [{ upload: { target: 'input', files: 'LICENSE', timeout: 5000 } }],
    saw: ['LICENSE'],
    needs: 'files',
  },
  {
    name: 'tab closes a popup',
    html: `<button onclick="window.open('about:blank')">Open</button>${button('Back')}`,
    steps: [{ click: { text: 'Open' } }, { tab: 'close' }, { click: { text: 'Back' } }],
    saw: ['Back'],
    needs: 'tabs',
  },
  {
    name: 'clock fails where no demo keeps the time',
    html: '',
    steps: [{ clock: '+14d' }],
    fails: 'STEP_FAILED',
    needs: 'clock',
  },
  {
    name: 'seed fails where no project has seeds',
    html: '',
    steps: [{ seed: 'later' }],
    fails: 'STEP_FAILED',
    needs: 'seed',
  },
  {
    name: 'expect with status holds only for the status that the page has',
    html: '',
    steps: [{ expect: { status: 200 } }, { expect: { status: 404, ...soon } }],
    fails: 'EXPECT_FAILED',
    needs: 'statuses',
  },
  {
    name: 'expect with sql fails where no query answers as it should',
    html: '',
    steps: [{ expect: { sql: 'select 1', equals: 1 } }],
    fails: 'STEP_FAILED',
    needs: 'sql',
  },
];

export const STEP_CASES: StepCase[] = [
  ...TARGETS,
  ...POINTER,
  ...FIELDS,
  ...EXPECT,
  ...OPTIONS,
  ...STAGING,
  ...CONTROL_CASES,
  ...VISITOR_CASES,
];
