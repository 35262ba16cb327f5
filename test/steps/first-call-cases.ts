import type { StepCase } from './cases.js';

const soon = { timeout: 150 };
const toast = (attributes: string): string =>
  `<button onclick="note.textContent = 'Saved'; setTimeout(() => note.textContent = '', 150)">Save</button><button>Other</button><p id="note" ${attributes}></p>`;
const save = { click: { text: 'Save' } };
const saved = { expect: { text: 'Saved', ...soon } };

const NOTICES: StepCase[] = [
  {
    name: 'a notice that has gone again still counts',
    html: toast('role="status"'),
    steps: [save, saved],
  },
  ...Object.entries({
    'once another action has begun': [toast('role="status"'), { click: { text: 'Other' } }],
    'if it was for screen readers alone': [
      toast('role="status" style="width: 1px; height: 1px; overflow: hidden"'),
    ],
    'if it was no notice': [toast('')],
  } as Record<string, [string, ...StepCase['steps']]>).map(([when, [html, ...between]]) => ({
    name: `but not ${when}`,
    html,
    steps: [save, ...between, saved],
    fails: 'EXPECT_FAILED',
  })),
];

const REPEATS: StepCase[] = [
  {
    name: 'the same link or submit button twice is one target',
    html: `<script>onclick = (event) => { event.preventDefault(); saw(event.target.id) }</script>
      <a id="a" href="/second">More</a> <a href="/second">More</a>
      <form><button id="b" type="submit">Save</button><button type="submit">Save</button></form><p>Paid</p><p>Paid</p>`,
    steps: [{ click: { text: 'More' } }, save, { expect: { target: { text: 'Paid' } } }],
    saw: ['a', 'b'],
  },
  ...Object.entries({
    'links that a script works': '<a href="#">Go</a><a href="#">Go</a>',
    'links in the rows of one list':
      '<ul><li><a href="/second">Go</a><li><a href="/second">Go</a></ul>',
    'buttons with other values':
      '<form><button type="submit" value="1">Go</button><button type="submit" value="2">Go</button></form>',
  }).map(([what, html]) => ({
    name: `${what} stay ambiguous`,
    html,
    steps: [{ click: { target: { text: 'Go' }, ...soon } }],
    fails: 'TARGET_AMBIGUOUS',
  })),
];

const date = `<div role="group" aria-label="Due" id="due">${['Day', 'Month', 'Year']
  .map(
    (name) => `<span role="spinbutton" tabindex="0" aria-label="${name}" onfocus="this.typed = ''"
      onkeydown="if (!isNaN(event.key)) this.textContent = this.typed += event.key">--</span>`,
  )
  .join('.')}</div>`;

const FIELDS: StepCase[] = [
  {
    name: "a text area's suggestions are left without being pointed at",
    html: `<textarea role="combobox" aria-expanded="true" onblur="hints.hidden = true"></textarea><p style="margin-top: 60px"><button onclick="saw('go')">Go</button></p>
      <ul id="hints" style="position: absolute; inset: 60px 50% 50% 0; margin: 0; background: #fff" onmouseover="saw('marked')"><li>Lyon</ul>`,
    steps: [{ type: { target: 'textarea', text: 'Ly' } }, { click: 'button' }],
    saw: ['go'],
  },
  {
    name: 'a field that the click swaps for another takes the text there',
    html: `<input id="shown" onfocus="hidden = true; edited.hidden = false; edited.focus()"><input id="edited" type="number" value="1" hidden>`,
    steps: [{ type: { target: '#shown', text: '24.5' } }],
    holds: 'edited.value === "24.5"',
  },
  {
    name: 'a date of several parts takes an ISO date',
    html: date,
    steps: [{ fill: { target: { label: 'Due' }, text: '2027-03-14' } }],
    holds: 'due.textContent === "14.03.2027"',
  },
  {
    name: 'and fails unless each part shows its value',
    html: date,
    steps: [{ fill: { target: { label: 'Due' }, text: '14 March 2027' } }],
    fails: 'STEP_FAILED',
  },
  {
    name: "a grid's cell is opened for typing, and a code goes into its boxes",
    html: `<div role="gridcell" ondblclick="innerHTML = '<input id=cell value=12>'; cell.focus()">12</div>
      <label for="code">Code</label><div role="group" id="code" oninput="event.target.nextSibling?.focus()">${'<input maxlength="1">'.repeat(3)}</div>`,
    steps: [
      { type: { target: { role: 'gridcell' }, text: '55' } },
      { type: { target: { label: 'Code' }, text: '123' } },
    ],
    holds: '[...document.querySelectorAll("input")].map((it) => it.value).join() === "55,1,2,3"',
  },
  {
    name: 'select goes down a submenu, and takes one of a group of toggles',
    html: `<button onclick="menu.hidden = !menu.hidden">More</button>
      <div role="menu" id="menu" hidden style="position: absolute; left: 200px"><p role="menuitem" onclick="sub.hidden = false">Export</p></div>
      <div role="menu" id="sub" hidden style="position: absolute; left: 400px"><p role="menuitem" onclick="saw('CSV'); menu.hidden = sub.hidden = true">CSV</p></div>
      <div role="group" aria-label="Align" onclick="saw(event.target.textContent)"><button aria-pressed="true">Left</button><button aria-pressed="false">Right</button></div>`,
    steps: [
      { select: { target: { text: 'More' }, option: ['Export', 'CSV'] } },
      ...['Left', 'Right'].map((option) => ({ select: { target: { label: 'Align' }, option } })),
    ],
    saw: ['CSV', 'Right'],
  },
];

/** Calls that come naturally, on pages that make them hard. */
export const FIRST_CALL_CASES: StepCase[] = [...NOTICES, ...REPEATS, ...FIELDS];
