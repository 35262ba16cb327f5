import {
  COMMENT,
  COMPOSE,
  FIX,
  SEARCH,
  answer,
  edit,
  script,
  style,
  type Change,
} from './change.js';

const NOISE = answer(/ \/noise/, 500);
const word = (old: string, now: string): [RegExp, string] => [
  RegExp(`(?<=>\\s*)${old}(?=\\s*<)`, 'g'),
  now,
];
const label = (old: string, now: string): [string, string] => [
  `aria-label="${old}"`,
  `aria-label="${now}"`,
];

/** Model-written. After each, the demo is as true as it was. */
export const HARMLESS: Change[] = [
  // Wording and names
  ['Publish is "Publish now"', FIX, edit(word('Publish', 'Publish now'))],
  ['New post is "Write"', COMPOSE, edit(word('New post', 'Write'))],
  ['Post comment is "Add comment"', COMMENT, edit(word('Post comment', 'Add comment'))],
  ['Send is "Submit"', COMMENT, edit(word('Send', 'Submit'))],
  ['Title is "Headline"', FIX, edit(label('Title', 'Headline'))],
  ['Search drafts is "Find a draft"', SEARCH, edit(label('Search drafts', 'Find a draft'))],
  ['Address is "Link"', FIX, edit(word('Address', 'Link'))],
  ['Email is "Work e-mail"', SEARCH, edit([/>Email </g, '>Work e-mail <'])],
  ['the id of Publish changes', FIX, edit(['data-demo-id="publish"', 'data-demo-id="go-live"'])],
  ['the ids of the menu change', SEARCH, edit(['data-demo-id="nav-', 'data-demo-id="menu-'])],
  // Order and structure
  [
    'the menu is reversed',
    SEARCH,
    script(
      `document.querySelector('nav')?.append(...[...document.querySelectorAll('nav > *')].reverse())`,
    ),
  ],
  [
    'the settings come before the checks',
    FIX,
    script(`document.querySelector('.checks')?.before(document.querySelector('.settings'))`),
  ],
  [
    'Publish comes before Save draft',
    COMPOSE,
    script(
      `document.querySelector('[name=intent]')?.before(document.querySelector('[data-demo-id=publish]'))`,
    ),
  ],
  [
    'the name comes before the comment',
    COMMENT,
    script(
      `document.querySelector('form textarea')?.before(document.querySelector('[name=name]'))`,
    ),
  ],
  [
    'the journal is oldest first',
    COMMENT,
    script(
      `document.querySelector('.journal ul')?.append(...[...document.querySelectorAll('.journal ul > li')].reverse())`,
    ),
  ],
  [
    'a notice stands above every page',
    FIX,
    edit([/^\s*<body>/gm, '<body><p>Maintenance on Sunday. <a href="/blog">Read more</a></p>']),
  ],
  [
    'the composer gains a Preview button',
    FIX,
    edit(['<p class="refusal"', '<button type="button" class="button">Preview</button>$&']),
  ],
  // Styling
  ['dark colours', SEARCH, style('html { filter: invert(1) }')],
  ['larger type', FIX, style('body, input, textarea, button { font-size: 20px !important }')],
  ['buttons have other classes', FIX, edit(['button primary', 'btn btn-main'])],
  ['everything has a transition', SEARCH, style('* { transition: all 0.3s }')],
  [
    'presses ripple',
    COMMENT,
    script(
      `onpointerdown = ({ target }) => { const ring = target.appendChild(document.createElement('span')); ring.className = 'ripple'; setTimeout(() => ring.remove(), 400) }`,
    ),
  ],
  [
    'focus rings are drawn by script',
    SEARCH,
    script(`addEventListener('focusin', ({ target }) => target.classList.add('ring'))`),
  ],
  // Noise
  [
    'a poll by POST fails',
    FIX,
    { ...NOISE, ...script(`setInterval(() => fetch('/noise', { method: 'POST' }), 150)`) },
  ],
  [
    'a beacon for each click fails',
    SEARCH,
    { ...NOISE, ...script(`addEventListener('click', () => navigator.sendBeacon('/noise'))`) },
  ],
  [
    'each click is tracked by POST',
    FIX,
    {
      ...answer(/^POST \/analytics/, 204),
      ...script(
        `addEventListener('click', () => fetch('/analytics', { method: 'POST' }).catch(() => {}))`,
      ),
    },
  ],
  ['the pictures are missing', COMMENT, answer(/^GET \/covers/, 404)],
  ['a widget throws on a timer', SEARCH, script(`setInterval(() => chat.refresh(), 200)`)],
  [
    'a clock ticks',
    FIX,
    script(
      `const clock = document.body.appendChild(document.createElement('p')); setInterval(() => (clock.textContent = Date.now()), 100)`,
    ),
  ],
  ['each answer takes 300 ms', SEARCH, { delayMs: () => 300 }],
];
