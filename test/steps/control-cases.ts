import type { StepCase } from './cases.js';
import { FIRST_CALL_CASES } from './first-call-cases.js';

const soon = { timeout: 150 };
const times = (count: number, part: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => part(n)).join('');

const COVERS: StepCase[] = [
  {
    name: "a field's own wrapper and layers are not in its way",
    html: `<style>.own { position: relative; width: 200px; margin: 20px } #a::after, .own b { content: ""; position: absolute; inset: 0 }</style>
      <div class="own" id="a" onclick="saw('wrapper')"><input readonly placeholder="Plan"></div>
      <div class="own" onclick="saw('value')"><input role="combobox" aria-label="City"><b style="background: #fff">Lyon</b></div>
      <div class="own" onclick="saw('deaf')"><input placeholder="Size" style="pointer-events: none"></div>`,
    steps: [{ placeholder: 'Plan' }, { label: 'City' }, { placeholder: 'Size' }].map((click) => ({
      click,
    })),
    saw: ['wrapper', 'value', 'deaf'],
  },
  ...['field.onblur', 'onmousedown'].map((closing) => ({
    name: `nor are the suggestions of the field that was just typed in, which go at ${closing}`,
    html: `<input id="field" oninput="hints.hidden = false"><p><button onclick="saw('go')">Go</button></p>
      <ul id="hints" hidden style="position: absolute; inset: 20px 50% 50% 0; background: #fff"><li>Lyon</ul>
      <script>${closing} = () => hints.hidden = true</script>`,
    steps: [{ type: { target: 'input', text: 'Ly' } }, { click: 'button' }],
    saw: ['go'],
  })),
  ...Object.entries({
    'a veil over its form': `<div style="position: relative; height: 300px"><input><p style="position: absolute; inset: 0; margin: 0; background: #fff8"></p></div>`,
    'a clear sheet over its form': `<div style="position: relative; height: 300px"><input><p style="position: absolute; inset: 0; margin: 0"></p></div>`,
    'a notice of its own size': `<div style="position: relative"><input><p style="position: absolute; inset: 0; margin: 0; background: #fc0">Locked</p></div>`,
    'the app, which has switched it off': `<div><a href="#x" style="pointer-events: none">Next</a></div>`,
  }).map(([cover, html]) => ({
    name: `a control is still blocked by ${cover}`,
    html: `${html}<script>onclick = () => saw('click')</script>`,
    steps: [{ click: { target: 'input, a', ...soon } }],
    saw: [],
    fails: 'TARGET_BLOCKED',
  })),
  {
    name: 'a label passes the click to its shape, and a wire is clicked on its line',
    html: `<svg width="400" height="300" onclick="saw(event.target.id)">
      <g><rect id="step" width="160" height="50" fill="#cde"/><g pointer-events="none"><text x="20" y="30">Crop</text></g></g>
      <path id="bend" d="M 10 100 H 300 V 250" fill="none" stroke="#000" stroke-width="3"/>
      <path id="level" d="M 10 280 H 300" stroke="#000" stroke-width="3"/></svg>`,
    steps: [{ click: { text: 'Crop' } }, { click: '#bend' }, { click: '#level' }],
    saw: ['step', 'bend', 'level'],
  },
];

const NAMES: StepCase[] = [
  {
    name: 'a label is a group of one field, or a caption, before a part of a real label',
    html: `<label><input type="checkbox"> Private notes</label><fieldset><legend>Notes</legend><textarea id="notes"></textarea></fieldset>
      <div><div>Alias</div><div><input id="alias"></div></div>
      <table><tr><td>Town:<td><input id="town"></table>
      <div>Phone</div><div><input id="phone"> <input></div>
      <div>Code</div><input id="guessed"><label>Code <input id="real"></label>`,
    steps: ['Notes', 'Alias', 'Town', 'Phone', 'Code'].map((label) => ({
      fill: { target: { label }, text: label },
    })),
    holds:
      '[notes, alias, town, phone, guessed, real].map((it) => it.value).join() === "Notes,Alias,Town,Phone,,Code"',
  },
  {
    name: 'a caption names its editor or its group, not the help button in it',
    html: `<div><label for="none">Story</label>${'<div>'.repeat(12)}<p contenteditable id="story"></p>${'</div>'.repeat(12)}</div>
      <label>Short Story <input></label>
      <div><label>Sale <button><svg width="9" height="9"></svg></button></label><div role="radiogroup"><label><input type="radio" id="on"> On</label></div></div>`,
    steps: [
      { fill: { target: { label: 'Story' }, text: 'Once' } },
      { select: { target: { label: 'Sale' }, option: 'On' } },
    ],
    holds: 'story.textContent === "Once" && on.checked',
  },
  {
    name: 'a button without words goes by its tooltip or its icon',
    html: `<style>i, svg { display: inline-block; width: 16px; height: 16px }</style>${[
      '<i class="fa-solid fa-trash-can fa-lg"></i>',
      '<svg data-testid="SaveAltIcon"></svg>',
      '<svg><use href="#icon-print"/></svg>',
      '<i data-tooltip="Share this" class="icon-x"></i>',
      '<i class="bi bi-send"></i>',
      'Send',
      '<i class="mdi-pin mdi v-icon v-icon--size-default v-icon--clickable"></i>',
    ]
      .map((icon, n) => `<button onclick="saw(${n})">${icon}</button>`)
      .join('')}`,
    steps: ['trash can', 'save alt', 'Print', 'Share this', 'send', 'pin'].map((name) => ({
      click: { role: 'button', name },
    })),
    saw: [0, 1, 2, 3, 5, 6],
  },
];

const picker = (items: string, more = ''): string =>
  `<p>Paused</p><label>State</label><div class="select" onclick="list.hidden = !list.hidden"><input id="state" readonly></div>
   <ul id="list" hidden ${more} onclick="saw(state.value = event.target.textContent); list.hidden = true">${items}</ul>`;
/** Draws only the rows in view. */
const virtual = (count: number, label: string): string =>
  `${picker(`<div id="rows" style="position: relative; height: ${count * 20}px"></div>`, 'style="height: 200px; overflow: auto"')}<script>
    (list.onscroll = () => rows.innerHTML = Array.from({ length: 11 }, (_, at) => at + Math.floor(list.scrollTop / 20))
      .filter((n) => n < ${count}).map((n) => '<li style="position: absolute; top: ' + n * 20 + 'px">' + ${label}).join(''))()</script>`;
const state = (option: string | string[], more = {}) => ({
  select: { target: { label: 'State' }, option, ...more },
});

const LISTS: StepCase[] = [
  {
    name: 'select takes a plain list item, also from a list that is open already',
    html: picker('<li>Open (4)<li>Not open<li>Paused for now<li>Paused'),
    steps: [state('Paused'), { click: '.select' }, state('open')],
    saw: ['Paused', 'Open (4)'],
  },
  ...Object.entries({ STEP_FAILED: 'Gone', TARGET_BLOCKED: 'Locked' }).map(([fails, option]) => ({
    name: `select closes the list, but not its dialog, when the option is ${option}`,
    html: `<dialog id="box">${picker('<li>Open<li class="is-disabled">Locked')}</dialog><script>box.showModal()</script>`,
    steps: [state(option, soon)],
    saw: [],
    holds: 'list.hidden && box.open',
    fails,
  })),
  {
    name: 'select scrolls through a long list',
    html: picker(
      times(200, (n) => `<li>Room ${n}`),
      'style="height: 200px; overflow: auto"',
    ),
    steps: [state('Room 150')],
    saw: ['Room 150'],
  },
  {
    name: 'select halves a virtual list that is in order',
    html: virtual(20_000, '"Room " + n'),
    steps: [state('Room 17345'), state('Room 1')],
    saw: ['Room 17345', 'Room 1'],
  },
  {
    name: 'select pages through any other, past an option that fits in part',
    html: virtual(100, '"Room " + (n * 37 + 50) % 100'),
    steps: [state('Room 5')],
    saw: ['Room 5'],
  },
  {
    name: 'select searches a list that waits for keys, and takes no echo for an option',
    html: `<label>State <input id="field" oninput="hits.innerHTML = !value ? '' : 'Ohio'.startsWith(value) ? '<li><b>Oh</b>io' : '<li>Nothing for ' + value"></label>
      <ul id="hits" onclick="saw(field.value = this.textContent); this.innerHTML = ''"></ul>
      <script>onkeydown = ({ key }) => { if (key === 'Escape') hits.innerHTML = '' }</script>`,
    steps: [state('Ohio'), state('Utah', soon)],
    saw: ['Ohio'],
    holds: 'field.value === "Ohio" && hits.innerHTML === ""',
    fails: 'STEP_FAILED',
  },
  {
    name: 'select opens the widget that stands in for a hidden select, and leaves chosen what is',
    html: `<label for="own">State</label><select id="own" multiple hidden></select><div class="selectbox" onclick="list.hidden = !list.hidden">Choose</div>
      <div id="list" hidden role="listbox" aria-multiselectable="true" onclick="saw(event.target.textContent)">
      <p role="option" aria-selected="true">A</p><p role="option">B</p><p role="option">C</p></div>`,
    steps: [state(['A', 'C'])],
    saw: ['C'],
    holds: 'list.hidden',
  },
];

const slider = `<p>Volume</p><div style="width: 200px"><b role="slider" tabindex="0" id="knob" aria-valuenow="0" aria-valuemax="500">o</b></div>
  <script>knob.onkeydown = ({ key }) => knob.ariaValueNow -= { ArrowUp: -2, ArrowDown: 2, PageUp: -50, PageDown: 50 }[key] ?? 0</script>`;

const WIDGETS: StepCase[] = [
  {
    name: 'fill sets a hand-made slider',
    html: slider,
    steps: [{ fill: { target: { label: 'Volume' }, text: '144' } }],
    holds: 'knob.ariaValueNow === "144"',
  },
  {
    name: 'but not to a value between its stops',
    html: slider,
    steps: [{ fill: { target: { label: 'Volume' }, text: '3' } }],
    fails: 'STEP_FAILED',
  },
  {
    name: 'the value of a hand-made select or a radio group is the choice that it shows',
    html: `<label for="zone">Zone <i role="img" aria-label="help"></i></label><div><span><input id="zone" role="combobox"></span><b>South</b></div>
      <p id="words">Time Zone</p><div id="own" role="combobox" aria-labelledby="words own">UTC</div>
      <p>Plan</p><div role="radiogroup"><label><input type="radio" name="a" checked> Free</label><label><input type="radio" name="a"> Team</label></div>`,
    steps: [
      { select: { target: { label: 'Plan' }, option: 'Team' } },
      ...Object.entries({ Zone: 'South', 'Time Zone': 'UTC', Plan: 'Team' }).map(
        ([label, value]) => ({
          expect: { target: { label }, value },
        }),
      ),
      { expect: { target: { label: 'Zone' }, value: 'Sou', ...soon } },
    ],
    fails: 'EXPECT_FAILED',
  },
];

const AIMS: StepCase[] = [
  {
    name: 'of several matches, a step takes the one that it can work, or that is before the backdrop',
    html: `<h2>Paid</h2><label><input type="checkbox" id="paid"> Paid</label><button onclick="ask.hidden = false">Delete</button>
      <div id="ask" hidden aria-hidden="true"><p style="position: fixed; inset: 0; margin: 0"></p><button style="position: fixed; top: 50%" onclick="saw('sure')">Delete</button></div>`,
    steps: [
      { check: { text: 'Paid' } },
      { click: { text: 'Delete' } },
      { click: { text: 'Delete' } },
    ],
    saw: ['sure'],
    holds: 'paid.checked',
  },
  {
    name: 'a click in an editor lands on the words that it names',
    html: `<div contenteditable><p onclick="saw(event.clientX < 100)">Pack light</p></div>`,
    steps: [{ click: { text: 'Pack light' } }],
    saw: [true],
  },
  {
    name: 'a click keeps off a link inside its control, and a double click takes the words it names',
    html: `<div role="radio" aria-checked="false" style="width: 200px" onclick="this.ariaChecked = true">New <a href="#x" onclick="saw('link')" style="display: inline-block; width: 100px">Preview</a></div>
      <p ondblclick="saw(document.caretRangeFromPoint(event.x, event.y).startOffset < 10)">Keep every receipt that you get</p>`,
    steps: [{ check: { role: 'radio' } }, { double_click: { text: 'every' } }],
    saw: [true],
  },
  {
    name: 'select ticks the boxes of a group, and takes a select and its input for one',
    html: `<fieldset onchange="saw(event.target.id)"><legend>Days</legend>${['Mon', 'Tue', 'Wed'].map((day, at) => `<label><input type="checkbox" id="${day}" ${at ? '' : 'checked'}> ${day}</label>`).join('')}</fieldset>
      <div role="combobox" aria-label="Size" onclick="saw('size')"><span role="textbox" aria-label="Size">Small</span></div>`,
    steps: [
      { select: { target: { label: 'Days' }, option: ['Mon', 'Wed'] } },
      { click: { label: 'Size' } },
    ],
    saw: ['Wed', 'size'],
  },
];

const bar = (position: string, height: number): string =>
  `<div style="position: ${position}; top: 0; width: 100%; height: ${height}px; background: #000"></div>`;
const gap = '<div style="height: 1500px"></div>';
const startsAt = (least: number): string =>
  `(({ y }) => y >= ${least} && y < ${least + 30})(part.getBoundingClientRect())`;

const BARS: StepCase[] = [
  ...[520, 900].map((height) => ({
    name: `the start of a part ${height} pixels high comes out from under a fixed bar`,
    html: `${bar('fixed', 90)}${gap}<div id="part" style="height: ${height}px">Plans</div>${gap}<p>End</p>`,
    steps: [{ scroll: 'p' }, { highlight: '#part' }],
    holds: startsAt(90),
  })),
  {
    name: 'and from under a sticky bar in its pane, which is under a fixed one',
    html: `${bar('fixed', 60)}${gap}<div style="height: 700px; overflow: auto">${bar('sticky', 100)}
      ${gap}<div id="part" style="height: 800px">Plans</div>${gap}</div>${gap}`,
    steps: [{ scroll: '#part' }],
    holds: startsAt(100),
  },
];

const KEYS: StepCase[] = [
  {
    name: 'type goes on in the block that Enter starts',
    html: `<p contenteditable id="one"></p><p contenteditable id="two"></p>
      <script>one.onkeydown = (event) => { if (event.key === 'Enter') { event.preventDefault(); two.focus() } }</script>`,
    steps: [{ type: { target: '#one', text: 'First\nSecond' } }],
    holds: 'one.textContent === "First" && two.textContent === "Second"',
  },
  {
    name: 'type without a target goes in at the caret, in a frame too',
    html: `<input id="field"><iframe srcdoc="<p contenteditable>Hi</p>"></iframe>`,
    steps: [
      { type: { target: 'input', text: 'ad' } },
      { press: { key: 'ArrowLeft', show: false } },
      { type: { text: 'bc' } },
      { type: { text: 'e', append: true } },
      { click: { css: 'p', frame: 'iframe' } },
      { type: { text: '!', append: true } },
    ],
    holds: 'field.value === "abcde" && frames[0].document.body.innerText === "Hi!"',
  },
  {
    name: 'type without a target reaches a page that takes keys itself',
    html: '<p id="cell"></p><script>onkeydown = (event) => cell.append(event.key)</script>',
    steps: [{ type: { text: '42' } }],
    holds: 'cell.textContent === "42"',
  },
  {
    name: 'keys that nothing takes are an error',
    html: '<input>',
    steps: [{ type: { text: 'lost' } }],
    fails: 'STEP_FAILED',
  },
];

/** Controls that ARIA does not describe, and what lies over them. */
export const CONTROL_CASES: StepCase[] = [
  ...COVERS,
  ...NAMES,
  ...LISTS,
  ...WIDGETS,
  ...AIMS,
  ...BARS,
  ...KEYS,
  ...FIRST_CALL_CASES,
];
