import { change, gone, swap, type Case } from './corpus.js';
import { PAGES, member, plan, task } from './first-pages.js';

const { settings, members, pricing, editor, confirm } = PAGES;
const SAVE = '<button data-demo-id="save-btn" data-who="save">Save changes</button>';
const PUBLISH = '<button id="publish" data-who="publish">Publish</button>';
const EXPORT = '<button class="export" data-who="export">Export CSV</button>';
const [ANN, BOB, CLEO] = [
  member('Ann', 'Admin', 1),
  member('Bob', 'Editor', 2),
  member('Cleo', 'Editor', 3),
];
const inRow = (name: string, query: object): object => ({
  ...query,
  within: { role: 'row', has_text: name },
});
const button = (name: string): object => ({ role: 'button', name });

/** Written before the rules were first run. They were then tuned on it. */
export const FIRST_SET: Case[] = [
  change('demo id respelled', settings, { click: 'save-btn' }, 'save', ['save-btn', 'save-button']),
  change('demo id renamed', settings, { click: 'save-btn' }, 'save', [
    'save-btn',
    'profile-submit',
  ]),
  change('demo id removed, with a twin in another form', settings, { click: 'save-btn' }, 'save', [
    ' data-demo-id="save-btn"',
    '',
  ]),
  change('demo id and label both changed', settings, { click: 'save-btn' }, 'save', [
    SAVE,
    '<button data-demo-id="update-profile" data-who="save">Update profile</button>',
  ]),
  change(
    'id of a field renamed',
    settings,
    { fill: { target: '#full-name', text: 'Ines' } },
    'name',
    ['id="full-name"', 'id="user_display"'],
  ),
  change(
    'label shortened',
    settings,
    { fill: { target: { label: 'Email address' }, text: 'a@b.test' } },
    'email',
    ['Email address', 'Email'],
  ),
  change(
    'label replaced',
    settings,
    { fill: { target: { label: 'Full name' }, text: 'Ines' } },
    'name',
    ['Full name', 'What should we call you?'],
  ),
  change(
    'placeholder reworded',
    settings,
    { fill: { target: { placeholder: 'Mobile number' }, text: '555' } },
    'phone',
    ['Mobile number', '+351 ...'],
  ),
  change(
    'label of a select reworded',
    settings,
    { select: { target: { label: 'Time zone' }, option: 'Lisbon' } },
    'zone',
    ['Time zone', 'Timezone'],
  ),
  change(
    'label of a checkbox reworded',
    settings,
    { check: { label: 'Send me a weekly digest' } },
    'digest',
    ['Send me a weekly digest', 'Weekly summary by email'],
  ),
  change(
    'container renamed',
    settings,
    { click: { ...button('Save changes'), within: '#profile' } },
    'save',
    ['id="profile"', 'id="account"'],
  ),
  change(
    'both twins reworded',
    settings,
    { click: { ...button('Save changes'), within: '#billing' } },
    'billing-save',
    ['Save changes', 'Update'],
  ),
  change('nav link reworded', settings, { click: { role: 'link', name: 'Team members' } }, 'team', [
    'Team members',
    'People',
  ]),
  change('nav link made a button', settings, { click: { role: 'link', name: 'Sign out' } }, 'out', [
    '<a href="/logout" data-who="out">Sign out</a>',
    '<button data-who="out">Sign out</button>',
  ]),
  change(
    'nav link respelled, with its address',
    settings,
    { click: { text: 'Sign out' } },
    'out',
    ['Sign out', 'Log out'],
    ['/logout', '/session/end'],
  ),
  change('nav id dropped', settings, { click: '#nav-reports' }, 'reports', [
    ' id="nav-reports"',
    '',
  ]),
  change(
    'button wrapped',
    settings,
    { click: '#profile .actions > button:last-child' },
    'save',
    [SAVE, `<span class="tip">${SAVE}</span>`],
    [
      '<button type="button" data-who="cancel">Cancel</button>',
      '<span class="tip"><button type="button" data-who="cancel">Cancel</button></span>',
    ],
  ),
  change(
    'a twin field appears',
    settings,
    { fill: { target: { label: 'Phone' }, text: '555' } },
    'phone',
    [
      '<h2>Billing</h2><form>',
      '<h2>Billing</h2><form><div class="field"><label>Phone <input name="billing_phone" data-who="new"></label></div>',
    ],
  ),
  change(
    'button reworded, id kept',
    settings,
    { click: button('Delete account') },
    'delete-account',
    ['>Delete account', '>Remove my account for good'],
  ),

  change(
    'row button: demo id renamed',
    members,
    { click: inRow('Bob', { demo_id: 'delete-member' }) },
    'delete-Bob',
    ['delete-member', 'member-remove'],
  ),
  change('row button reworded', members, { click: inRow('Bob', button('Delete')) }, 'delete-Bob', [
    '>Delete<',
    '>Remove<',
  ]),
  change(
    'row link made an icon',
    members,
    { click: inRow('Ann', { text: 'Edit' }) },
    'edit-Ann',
    ['class="edit"', 'aria-label="Edit"'],
    ['>Edit<', '>✎<'],
  ),
  change(
    'rows reordered and ids renamed',
    members,
    { click: '#delete-2' },
    'delete-Bob',
    swap(ANN, BOB),
    ['id="delete-', 'id="remove-'],
  ),
  change(
    'rows reordered under nth',
    members,
    { click: { ...button('Delete'), nth: 1 } },
    'delete-Bob',
    swap(BOB, CLEO),
  ),
  change(
    'rows reordered under a selector',
    members,
    { click: 'tbody tr:first-child .edit' },
    'edit-Ann',
    swap(ANN, CLEO),
  ),
  change(
    'a row added on top under nth',
    members,
    { check: { label: 'Select', nth: 1 } },
    'tick-Bob',
    ['<tbody>', `<tbody>${member('Abe', 'Viewer', 4)}`],
  ),
  change(
    'table made a list',
    members,
    { click: inRow('Cleo', button('Delete')) },
    'delete-Cleo',
    [/<thead>.*<\/thead>|<\/?tbody>/g, ''],
    [/(<\/?)table/g, '$1ul'],
    [/(<\/?)tr/g, '$1li'],
    [/(<\/?)td/g, '$1span'],
  ),
  change(
    'button moved out of its toolbar',
    members,
    { click: '#toolbar .export' },
    'export',
    [EXPORT, ''],
    ['</footer>', `${EXPORT}</footer>`],
  ),
  change('class renamed', members, { click: '.export' }, 'export', [
    'class="export"',
    'class="btn btn-secondary"',
  ]),
  change(
    'button reworded, with nothing else to go by',
    members,
    { click: button('Export CSV') },
    'export',
    ['Export CSV', 'Download as CSV'],
  ),
  change(
    'search placeholder reworded',
    members,
    { fill: { target: { placeholder: 'Search members' }, text: 'Bob' } },
    'search',
    ['Search members', 'Find…'],
  ),
  change(
    'a twin appears in an empty state',
    members,
    { click: button('Invite member') },
    'invite',
    [
      '<footer>',
      '<section><h2>Grow your team</h2><button data-who="new">Invite member</button></section><footer>',
    ],
  ),
  change('count: demo id renamed, and the number changed', members, { hover: 'total' }, 'total', [
    '"total" data-who="total">3',
    '"member-count" data-who="total">4',
  ]),

  change('card: test id renamed', pricing, { click: { test_id: 'choose-team' } }, 'choose-Team', [
    'data-testid="choose-',
    'data-testid="plan-cta-',
  ]),
  change(
    'cards reordered and test ids dropped',
    pricing,
    { click: { test_id: 'choose-scale' } },
    'choose-Scale',
    swap(plan('Starter', 9), plan('Scale', 99)),
    [/ data-testid="\S+"/g, ''],
  ),
  change(
    'card class renamed',
    pricing,
    { click: { ...button('Choose plan'), within: { css: '.card', has_text: 'Team' } } },
    'choose-Team',
    ['class="card"', 'class="tier"'],
  ),
  change('tab reworded', pricing, { click: { role: 'tab', name: 'Yearly' } }, 'yearly', [
    '>Yearly',
    '>Annual (save 20%)',
  ]),
  change('one of two links: id renamed', pricing, { click: '#bottom-signup' }, 'bottom-signup', [
    'id="bottom-signup"',
    'id="closing-cta"',
  ]),
  change(
    'section: demo id renamed and wrapped',
    pricing,
    { hover: 'faq' },
    'faq',
    ['<section data-demo-id="faq"', '<div class="wide"><section data-demo-id="questions"'],
    ['Yes.</p></section>', 'Yes.</p></section></div>'],
  ),

  change('icon button: label reworded', editor, { click: button('Insert link') }, 'link', [
    'Insert link',
    'Hyperlink (Ctrl+K)',
  ]),
  change('nameless icon button: id renamed', editor, { click: '#more-btn' }, 'more', [
    'id="more-btn"',
    'id="overflow"',
  ]),
  change('submit button reworded', editor, { click: button('Publish') }, 'publish', [
    '>Publish<',
    '>Go live<',
  ]),
  change(
    'buttons swapped and ids prefixed',
    editor,
    { click: '#publish' },
    'publish',
    swap('<button type="button" id="save-draft" data-who="draft">Save draft</button>', PUBLISH),
    [/id="(publish|save-draft)"/g, 'id="post-$1"'],
  ),
  change(
    'field renamed throughout, label kept',
    editor,
    { type: { target: '#post_title', text: 'Hi' } },
    'title',
    ['post_title', 'article_headline'],
    ['post[title]', 'article[headline]'],
  ),
  change(
    'icon button in a list: class renamed',
    editor,
    { click: { css: '.bin', within: { css: 'li', has_text: 'Add tags' } } },
    'bin-2',
    ['class="bin"', 'class="discard"'],
  ),
  change('list checkbox: ids renamed', editor, { check: '#task-3' }, 'done-3', [
    'id="task-',
    'id="todo_',
  ]),
  change('dialog button: demo id renamed', confirm, { click: 'confirm-delete' }, 'really', [
    'confirm-delete',
    'dialog-ok',
  ]),
  change(
    'dialog button reworded',
    confirm,
    { click: { ...button('Delete'), within: { role: 'dialog' } } },
    'really',
    ['"really">Delete', '"really">Yes, remove it'],
  ),
  change(
    'dialog made an alert dialog',
    confirm,
    { click: { ...button('Delete'), within: { role: 'dialog' } } },
    'really',
    ['role="dialog"', 'role="alertdialog"'],
  ),

  gone('Save gone, that of another form stays', settings, { click: 'save-btn' }, 'save', [
    SAVE,
    '',
  ]),
  gone('Cancel in the place of Save', settings, { click: 'save-btn' }, 'save', [
    SAVE,
    '<button data-demo-id="cancel-btn" data-who="new">Discard changes</button>',
  ]),
  gone(
    'Email gone, Billing email stays',
    settings,
    { fill: { target: { label: 'Email address' }, text: 'a@b.test' } },
    'email',
    [/<label>Email address.*?<\/label>/g, ''],
  ),
  gone(
    'Fax in the place of Phone',
    settings,
    { fill: { target: { label: 'Phone' }, text: '555' } },
    'phone',
    [
      'Phone <input name="phone" placeholder="Mobile number" data-who="phone"',
      'Fax <input name="fax" data-who="new"',
    ],
  ),
  gone('name split in two', settings, { fill: { target: '#full-name', text: 'Ines' } }, 'name', [
    /<label>Full name.*?<\/label>/g,
    '<label>First name <input name="first" id="first-name" data-who="new"></label><label>Last name <input name="last" id="last-name" data-who="new"></label>',
  ]),
  gone(
    'Deactivate in the place of Delete',
    settings,
    { click: '#delete-account' },
    'delete-account',
    [
      'id="delete-account" data-who="delete-account">Delete',
      'id="deactivate-account" data-who="new">Deactivate',
    ],
  ),
  gone('another link in its place', settings, { click: '#nav-reports' }, 'reports', [
    'href="/reports" id="nav-reports" data-who="reports">Reports',
    'href="/exports" id="nav-exports" data-who="new">Exports',
  ]),
  gone(
    'its section replaced by one with the same button',
    settings,
    { click: '#billing-save' },
    'billing-save',
    ['<h2>Billing', '<h2>Webhooks'],
    ['Billing email', 'Endpoint'],
    ['id="billing-save" data-who="billing-save"', 'id="hooks-save" data-who="new"'],
  ),
  gone('row gone', members, { click: inRow('Bob', button('Delete')) }, 'delete-Bob', [BOB, '']),
  gone('row replaced by a like one', members, { click: '#delete-2' }, 'delete-Bob', [
    BOB,
    member('Rob', 'Editor', 4),
  ]),
  gone('row stays, but has lost its Delete', members, { click: '#delete-1' }, 'delete-Ann', [
    /<button id="delete-1".*?<\/button>/g,
    '',
  ]),
  gone(
    'all rows but one other gone',
    members,
    { click: '#delete-3' },
    'delete-Cleo',
    [CLEO, ''],
    [ANN, ''],
  ),
  gone(
    'Suspend in the place of Delete',
    members,
    { click: inRow('Bob', button('Delete')) },
    'delete-Bob',
    ['>Delete<', '>Suspend<'],
    ['data-who="delete-', 'data-who="suspend-'],
  ),
  gone('PDF in the place of CSV', members, { click: button('Export CSV') }, 'export', [
    '"export">Export CSV',
    '"new">Export PDF',
  ]),
  gone('Import in the place of Export', members, { click: button('Export CSV') }, 'export', [
    'class="export" data-who="export">Export',
    'data-who="new">Import',
  ]),
  gone('card gone', pricing, { click: { test_id: 'choose-team' } }, 'choose-Team', [
    plan('Team', 29),
    '',
  ]),
  gone(
    'card replaced at the same price',
    pricing,
    { click: { test_id: 'choose-team' } },
    'choose-Team',
    [plan('Team', 29), plan('Teams Plus', 29)],
  ),
  gone('one of two links gone', pricing, { click: '#bottom-signup' }, 'bottom-signup', [
    /<section><h2>Ready.*/g,
    '',
  ]),
  gone(
    'Publish gone, Save draft stays',
    editor,
    { click: '#publish' },
    'publish',
    [PUBLISH, ''],
    ['type="button" id="save-draft"', 'id="save-draft"'],
  ),
  gone('Unpublish in the place of Publish', editor, { click: '#publish' }, 'publish', [
    PUBLISH,
    '<button id="unpublish" data-who="new">Unpublish</button>',
  ]),
  gone('a review in the place of Publish', editor, { click: button('Publish') }, 'publish', [
    PUBLISH,
    '<button id="review" data-who="new">Submit for review</button>',
  ]),
  gone('icon button gone, the next stays', editor, { click: '#more-btn' }, 'more', [
    /<button id="more-btn".*?<\/button>/g,
    '',
  ]),
  gone('list item replaced', editor, { check: { label: 'Add tags' } }, 'done-2', [
    task('Add tags', 2),
    task('Add links', 2).replace('done-2', 'new'),
  ]),
  gone('dialog gone, its opener stays', confirm, { click: 'confirm-delete' }, 'really', [
    /<div role="dialog".*/gs,
    '',
  ]),
  gone(
    'another dialog with the same button',
    confirm,
    { click: 'confirm-delete' },
    'really',
    ['this project', 'all backups'],
    ['"confirm-delete" data-who="really"', '"confirm-purge" data-who="new"'],
  ),
];
