import { change, gone, swap, type Case } from './corpus.js';
import { PAGES, line, stat, ticket, toggle } from './second-pages.js';

const { cart, desk, signIn, alerts } = PAGES;
const [LAMP, BULB, CABLE] = [
  line('Desk lamp', '€49.00', 0),
  line('Bulb', '€6.50', 1),
  line('Cable', '€6.50', 2),
];
const [T41, T42, T43] = [
  ticket(41, 'Cannot sign in', 'Open'),
  ticket(42, 'Invoice is wrong', 'Open'),
  ticket(43, 'Export times out', 'Waiting'),
];
const ORDER =
  '<button class="btn btn-primary" data-demo-id="place-order" data-who="order">Place order</button>';
const NEW = '<button data-demo-id="new-ticket" data-who="new-ticket">New ticket</button>';
const LOGIN = '<input type="submit" value="Log in" data-who="login">';
const fill = (target: unknown): Case['step'] => ({ fill: { target, text: '12' } });
const click = (role: string, name: string, more = {}): Case['step'] => ({
  click: { role, name, ...more },
});
const invoice = { within: { role: 'row', has_text: 'Invoice is wrong' } };

/** Written on new pages after the rules had been tuned on the first set. */
export const SECOND_SET: Case[] = [
  change('order: demo id renamed', cart, { click: 'place-order' }, 'order', [
    'place-order',
    'checkout-submit',
  ]),
  change('order: demo id made a test id', cart, { click: 'place-order' }, 'order', [
    'data-demo-id="place-order"',
    'data-testid="placeOrder"',
  ]),
  change('order: reworded', cart, click('button', 'Place order'), 'order', [
    '>Place order',
    '>Complete purchase',
  ]),
  change(
    'order: moved to a sticky bar',
    cart,
    { click: '#order .btn-primary' },
    'order',
    [ORDER, ''],
    ['</main>', `</main><div class="sticky">${ORDER}</div>`],
  ),
  change(
    'lines: test ids renamed',
    cart,
    { click: { test_id: 'remove-1' } },
    'remove-Bulb',
    ['"remove-0', '"line-0-x'],
    ['"remove-1', '"line-1-x'],
    ['"remove-2', '"line-2-x'],
  ),
  change(
    'lines: reordered and renumbered',
    cart,
    { click: { test_id: 'remove-1' } },
    'remove-Bulb',
    [BULB + CABLE, line('Cable', '€6.50', 1) + line('Bulb', '€6.50', 2)],
  ),
  change(
    'lines: wrapped, under a selector',
    cart,
    { click: '#lines > div:nth-child(3) > button' },
    'remove-Cable',
    [LAMP + BULB + CABLE, `<section class="card">${LAMP + BULB + CABLE}</section>`],
  ),
  change(
    'lines: field names changed, prices too',
    cart,
    fill('[name="lines[0][qty]"]'),
    'qty-Desk lamp',
    ['lines[', 'items['],
    ['€49.00', '€54.00'],
  ),
  change('coupon: placeholder reworded', cart, fill({ placeholder: 'Coupon code' }), 'coupon', [
    'Coupon code',
    'Promo code',
  ]),
  change(
    'coupon: gains a label, loses its placeholder',
    cart,
    fill({ placeholder: 'Coupon code' }),
    'coupon',
    [
      '<input placeholder="Coupon code" data-who="coupon">',
      '<label>Coupon code <input data-who="coupon"></label>',
    ],
  ),
  change(
    'address: ids generated',
    cart,
    fill('#Billing-street'),
    'Billing-street',
    [/(for|id)="Billing-street"/g, '$1=":r7:"'],
    [/(for|id)="Shipping-street"/g, '$1=":r3:"'],
  ),
  change(
    'address: label reworded in both',
    cart,
    fill({ label: 'ZIP code', within: '#shipping' }),
    'Shipping-zip',
    ['ZIP code', 'Postal code'],
  ),
  change(
    'address: fieldset loses its id',
    cart,
    fill({ label: 'Street', within: '#billing' }),
    'Billing-street',
    [' id="billing"', ''],
  ),
  change('radio reworded', cart, { check: { label: 'Express delivery' } }, 'express', [
    'Express delivery',
    'Next day (€9)',
  ]),
  change('account link reworded', cart, click('link', 'My account'), 'account', [
    'My account',
    'Profile',
  ]),

  change('new: demo id renamed', desk, { click: 'new-ticket' }, 'new-ticket', [
    '"new-ticket" data-who',
    '"ticket-create" data-who',
  ]),
  change('new: reworded and its demo id dropped', desk, { click: 'new-ticket' }, 'new-ticket', [
    NEW,
    '<button data-who="new-ticket">Create ticket</button>',
  ]),
  change(
    'new: made a link in the sidebar',
    desk,
    click('button', 'New ticket'),
    'new-ticket',
    [NEW, ''],
    [
      '<aside>',
      '<aside><a href="#/new" data-demo-id="new-ticket" data-who="new-ticket">New ticket</a>',
    ],
  ),
  change('new: a twin at the bottom', desk, click('button', 'New ticket'), 'new-ticket', [
    '</main>',
    '<p>Nothing fits? <button data-who="twin">New ticket</button></p></main>',
  ]),
  change(
    'stat: demo ids renamed, values changed',
    desk,
    { hover: 'stat-overdue' },
    'stat-Overdue',
    ['data-demo-id="stat-', 'data-demo-id="kpi-'],
    ['>140<', '>151<'],
    ['>3<', '>5<'],
  ),
  change(
    'stat: reordered under nth-child',
    desk,
    { hover: '.stat:nth-child(1)' },
    'stat-Open',
    swap(stat('Open', '12'), stat('Solved', '140')),
  ),
  change('row icon: title reworded', desk, click('button', 'Assign', invoice), 'assign-42', [
    'title="Assign"',
    'title="Set owner"',
  ]),
  change(
    'row icon: rows lose their roles',
    desk,
    click('button', 'Archive', invoice),
    'archive-42',
    [/ role="(row|cell|table)"/g, ''],
  ),
  change(
    'row icon: sorted the other way',
    desk,
    click('button', 'Archive', { nth: 0 }),
    'archive-41',
    swap(T41, T43),
  ),
  change('row link: addresses changed', desk, { click: 'a[href="/t/43"]' }, 'open-43', [
    '"/t/',
    '"/tickets/',
  ]),
  change('sidebar link reworded', desk, { click: { text: 'Assigned to me' } }, 'mine', [
    'Assigned to me',
    'My tickets',
  ]),
  change('pager: text made an arrow', desk, click('button', 'Next'), 'next', ['>Next<', '>→<']),
  change(
    'menu item: id dropped, items reordered',
    desk,
    { click: '#mi-rename' },
    'rename',
    swap(
      '<li role="menuitem" id="mi-rename" data-who="rename">Rename view</li>',
      '<li role="menuitem" data-who="duplicate">Duplicate view</li>',
    ),
    [' id="mi-rename"', ''],
  ),
  change('menu item shortened', desk, click('menuitem', 'Duplicate view'), 'duplicate', [
    ' view<',
    '<',
  ]),

  change('user: label reworded', signIn, fill({ label: 'Username' }), 'user', [
    'Username:',
    'Email or handle',
  ]),
  change(
    'user: form prefixed',
    signIn,
    fill('#id_username'),
    'user',
    ['id_', 'id_auth-'],
    ['name="username"', 'name="auth-username"'],
  ),
  change(
    'password: a reveal button and new ids',
    signIn,
    fill('#id_password'),
    'password',
    ['id_password', 'pw'],
    [
      'data-who="password">',
      'data-who="password"><button type="button" data-who="eye">Show password</button>',
    ],
  ),
  change(
    'submit: input made a button, and reworded',
    signIn,
    { click: 'input[type=submit]' },
    'login',
    [LOGIN, '<button data-who="login">Sign in</button>'],
  ),
  change('submit: says Enter', signIn, click('button', 'Log in'), 'login', [
    'value="Log in"',
    'value="Enter"',
  ]),
  change(
    'checkbox reworded, with no name',
    signIn,
    { check: { label: 'Remember me' } },
    'remember',
    ['Remember me', 'Stay signed in'],
  ),
  change('link reworded', signIn, click('link', 'Forgot your password?'), 'forgot', [
    'Forgot your password?',
    'Reset password',
  ]),
  change('sso: class renamed, wrapped in a titled section', signIn, { click: '.sso' }, 'sso', [
    /<button class="sso"(.*?)<\/button>/g,
    '<section><h2>Other ways</h2><button class="alt"$1</button></section>',
  ]),

  change('switch: ids renamed', alerts, { click: '#neue-mitglieder' }, 'Neue Mitglieder', [
    'id="neue-',
    'id="notify-',
  ]),
  change('German button: id translated', alerts, { click: '#speichern' }, 'store', [
    'id="speichern"',
    'id="save"',
  ]),
  change('German button: reworded', alerts, click('button', 'Speichern'), 'store', [
    '>Speichern',
    '>Übernehmen',
  ]),
  change('editor: id renamed', alerts, fill('#signature'), 'signature', [
    'id="signature"',
    'id="sig-editor"',
  ]),
  change('clickable div made a button', alerts, { click: 'div.link' }, 'help', [
    /<div class="link"(.*?)<\/div>/g,
    '<button$1</button>',
  ]),

  gone('order gone, Apply stays', cart, { click: 'place-order' }, 'order', [ORDER, '']),
  gone('a quote in the place of the order', cart, { click: 'place-order' }, 'order', [
    ORDER,
    '<button class="btn btn-primary" data-demo-id="request-quote" data-who="new">Request a quote</button>',
  ]),
  gone('Cancel order in the place of the order', cart, click('button', 'Place order'), 'order', [
    ORDER,
    '<button class="btn btn-primary" data-who="new">Cancel order</button>',
  ]),
  gone('Track order in the place of the order', cart, click('button', 'Place order'), 'order', [
    ORDER,
    '<button class="btn btn-primary" data-who="new">Track order</button>',
  ]),
  gone(
    'line gone, one at the same price stays',
    cart,
    { click: { test_id: 'remove-2' } },
    'remove-Cable',
    [CABLE, ''],
  ),
  gone(
    'line replaced at the same price',
    cart,
    { click: { test_id: 'remove-2' } },
    'remove-Cable',
    [CABLE, line('Fuse', '€6.50', 3)],
  ),
  gone('billing address gone, shipping stays', cart, fill('#Billing-street'), 'Billing-street', [
    /<fieldset id="billing".*?<\/fieldset>/gs,
    '',
  ]),
  gone('another delivery in its place', cart, { check: { label: 'Express delivery' } }, 'express', [
    'value="exp" data-who="express"> Express',
    'value="eco" data-who="new"> Economy',
  ]),
  gone(
    'gift card in the place of the coupon',
    cart,
    fill({ placeholder: 'Coupon code' }),
    'coupon',
    ['"Coupon code" data-who="coupon"', '"Gift card code" data-who="new"'],
  ),
  gone('New view in the place of New ticket', desk, { click: 'new-ticket' }, 'new-ticket', [
    NEW,
    '<button data-demo-id="new-view" data-who="new">New view</button>',
  ]),
  gone('stat replaced', desk, { hover: 'stat-overdue' }, 'stat-Overdue', [
    stat('Overdue', '3'),
    stat('Urgent', '3'),
  ]),
  gone('ticket gone, another is open', desk, click('button', 'Archive', invoice), 'archive-42', [
    T42,
    '',
  ]),
  gone(
    'the only waiting ticket replaced by another',
    desk,
    click('button', 'Archive', { within: { role: 'row', has_text: 'Export times out' } }),
    'archive-43',
    [T43, ticket(44, 'Import times out', 'Waiting')],
  ),
  gone('ticket link replaced', desk, click('link', 'Invoice is wrong'), 'open-42', [
    T42,
    ticket(45, 'Invoice is late', 'Open'),
  ]),
  gone('Next gone, Previous stays', desk, { click: '#next' }, 'next', [
    '<button id="next" data-who="next">Next</button>',
    '',
  ]),
  gone('menu item replaced', desk, { click: '#mi-rename' }, 'rename', [
    'id="mi-rename" data-who="rename">Rename',
    'id="mi-reset" data-who="new">Reset',
  ]),
  gone('username gone, the newsletter stays', signIn, fill('#id_username'), 'user', [
    /<p><label for="id_username".*?<\/p>/g,
    '',
  ]),
  gone('a code in the place of the password', signIn, fill('#id_password'), 'password', [
    /<label for="id_password".*?<\/p>/g,
    '<label>One-time code: <input name="otp" type="password" data-who="new"></label></p>',
  ]),
  gone('the form now signs up', signIn, click('button', 'Log in'), 'login', [
    LOGIN,
    '<input type="submit" value="Sign up" data-who="new">',
  ]),
  gone('switch gone, its twin stays', alerts, { click: '#neue-mitglieder' }, 'Neue Mitglieder', [
    toggle('Neue Mitglieder', 'Wenn jemand beitritt'),
    '',
  ]),
  gone('German Delete in the place of Save', alerts, { click: '#speichern' }, 'store', [
    'id="speichern" data-who="store">Speichern',
    'id="loeschen" data-who="new">Löschen',
  ]),
];
