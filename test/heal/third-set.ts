import { change, gone, swap, type Case } from './corpus.js';

const flat = `
  <h1>Account</h1>
  <h2>Profile</h2><form id="profile"><label>Name <input id="name" data-who="name"></label><button id="save-profile" data-who="save-profile">Save</button></form>
  <h2>Company</h2><form id="company"><label>Name <input id="company-name" data-who="company-name"></label><button id="save-company" data-who="save-company">Save</button></form>
  <h2>Data</h2><button data-demo-id="download" data-who="download">Download my data</button> <button data-demo-id="wipe" data-who="wipe">Erase everything</button>`;

const item = (name: string): string =>
  `<div data-demo-id="item-${name.toLowerCase()}"><span>${name}</span> <button data-who="add-${name}">Add to cart</button></div>`;
const shop = `<p><a href="/help" data-who="help">Help</a></p><div id="items">${item('Kettle')}${item('Teapot')}${item('Mug')}</div>
  <button hx-post="/checkout" data-who="checkout">Check out</button>`;

const lone =
  '<div id="project"><b>Apollo</b> <button data-demo-id="delete-1" data-who="delete">Delete</button></div>';

const post = (id: number, title: string): string =>
  `<tr><td><a href="#" data-who="edit-${id}">Edit</a></td><td>${id}</td><td>${title}</td><td>2026-03-0${id}</td><td><button aria-label="Delete ${title}" data-who="delete-${id}">×</button></td></tr>`;
const [P1, P2, P3] = [post(1, 'Hello'), post(2, 'Roadmap'), post(3, 'Pricing')];
const table = `<table>${P1}${P2}${P3}</table><form><textarea id="comment" placeholder="Write a comment" data-who="comment"></textarea><button data-who="send">Add comment</button></form>`;

const tabs = `<div><p>Choose a channel</p><div><button id="test-email" data-who="email">Send</button></div>
  <div hidden><button id="test-sms" data-who="sms">Send</button></div></div>`;

const shadow = `<h1>Upload</h1><x-panel data-who="panel"><template shadowrootmode="open"><h2>Files</h2><slot></slot><button id="pick"><span>Choose file</span></button></template></x-panel>`;

const fill = (target: unknown): Case['step'] => ({ fill: { target, text: 'abc' } });
const click = (name: string, within?: unknown): Case['step'] => ({
  click: { role: 'button', name, within },
});

/** Bare pages with little structure, written after the rules had been tuned on the second set. */
export const THIRD_SET: Case[] = [
  change('flat: twin button id renamed', flat, { click: '#save-company' }, 'save-company', [
    'id="save-company"',
    'id="btn-2"',
  ]),
  change('flat: twin field id renamed', flat, fill('#name'), 'name', [
    'id="name"',
    'id="fullName"',
  ]),
  change('flat: form id renamed', flat, click('Save', '#company'), 'save-company', [
    'id="company"',
    'id="org"',
  ]),
  change('flat: one twin reworded', flat, click('Save', '#profile'), 'save-profile', [
    '"save-profile">Save',
    '"save-profile">Apply',
  ]),
  change(
    'flat: twin label reworded',
    flat,
    fill({ label: 'Name', within: '#company' }),
    'company-name',
    ['Name <input id="company-name"', 'Legal title <input id="company-name"'],
  ),
  change(
    'flat: parts wrapped in cards',
    flat,
    { click: 'body > form:nth-of-type(2) > button' },
    'save-company',
    [/<h2>(Profile|Company).*?<\/form>/g, '<div class="card">$&</div>'],
  ),
  change(
    'flat: heading reworded and demo id renamed',
    flat,
    { click: 'download' },
    'download',
    ['>Data<', '>Privacy<'],
    ['"download" data-who', '"get-archive" data-who'],
  ),
  change('flat: reworded, demo id kept', flat, click('Download my data'), 'download', [
    'Download my data',
    'Get a copy',
  ]),
  change('flat: destructive button renamed', flat, { click: 'wipe' }, 'wipe', [
    '"wipe" data-who',
    '"danger" data-who',
  ]),
  change('shop: item demo ids renamed', shop, click('Add to cart', 'item-teapot'), 'add-Teapot', [
    '"item-',
    '"product-',
  ]),
  change('shop: buttons reworded', shop, click('Add to cart', 'item-mug'), 'add-Mug', [
    'Add to cart',
    'Add to basket',
  ]),
  change('shop: buttons reworded freely', shop, click('Add to cart', 'item-mug'), 'add-Mug', [
    'Add to cart',
    'I want it',
  ]),
  change(
    'shop: reordered under nth-child',
    shop,
    { click: '#items > :nth-child(1) button' },
    'add-Kettle',
    swap(item('Kettle'), item('Mug')),
  ),
  change('shop: reworded, action kept', shop, click('Check out'), 'checkout', [
    'Check out',
    'Go to payment',
  ]),
  change('shop: a second Help', shop, { click: { text: 'Help' } }, 'help', [
    '</button></div></div>',
    '</button></div></div><footer><a href="/faq" data-who="new">Help</a></footer>',
  ]),
  change('lone: demo id renamed', lone, { click: 'delete-1' }, 'delete', [
    'delete-1',
    'remove-project',
  ]),
  change('lone: a second project', lone, click('Delete'), 'delete', [
    '<div id="project">',
    '<div><b>Gemini</b> <button data-who="new">Delete</button></div><div id="project">',
  ]),
  change('table: labels reworded', table, click('Delete Roadmap'), 'delete-2', [
    '"Delete ',
    '"Remove ',
  ]),
  change(
    'table: reordered under nth',
    table,
    { click: { text: 'Edit', nth: 2 } },
    'edit-3',
    swap(P2, P3),
  ),
  change(
    'table: a column added',
    table,
    { click: 'tr:nth-child(2) td:nth-child(5) button' },
    'delete-2',
    ['<td><button', '<td>Live</td><td><button'],
  ),
  change('table: comment box id renamed', table, fill('#comment'), 'comment', [
    'id="comment"',
    'id="reply-body"',
  ]),
  change('table: submit reworded', table, click('Add comment'), 'send', [
    'Add comment',
    'Post comment',
  ]),
  change('table: submit shortened', table, click('Add comment'), 'send', [
    'Add comment',
    'Comment',
  ]),
  change('shadow root: id renamed', shadow, { click: '#pick' }, 'panel', [
    'id="pick"',
    'id="browse"',
  ]),
  change('shadow root: text reworded', shadow, { click: { text: 'Choose file' } }, 'panel', [
    'Choose file',
    'Browse…',
  ]),

  gone('flat: one Save gone', flat, { click: '#save-profile' }, 'save-profile', [
    /<button id="save-profile".*?<\/button>/g,
    '',
  ]),
  gone(
    'flat: one Save gone, the other renamed',
    flat,
    { click: '#save-profile' },
    'save-profile',
    [/<button id="save-profile".*?<\/button>/g, ''],
    ['id="save-company"', 'id="save"'],
  ),
  gone(
    'flat: a form gone, the other loses its ids',
    flat,
    fill('#company-name'),
    'company-name',
    [/<h2>Company.*?<\/form>/g, ''],
    [' id="name"', ''],
  ),
  gone(
    'flat: a form replaced by a like one',
    flat,
    { click: '#save-company' },
    'save-company',
    ['>Company<', '>Team<'],
    ['"save-company" data-who="save-company"', '"save-team" data-who="new"'],
  ),
  gone('flat: Download invoices in its place', flat, { click: 'download' }, 'download', [
    '"download" data-who="download">Download my data',
    '"invoices" data-who="new">Download invoices',
  ]),
  gone('flat: Erase history in its place', flat, click('Erase everything'), 'wipe', [
    'data-demo-id="wipe" data-who="wipe">Erase everything',
    'data-who="new">Erase history',
  ]),
  gone('shop: item gone', shop, click('Add to cart', 'item-teapot'), 'add-Teapot', [
    item('Teapot'),
    '',
  ]),
  gone('shop: item replaced', shop, click('Add to cart', 'item-teapot'), 'add-Teapot', [
    item('Teapot'),
    item('Teacup'),
  ]),
  gone('shop: sold out', shop, click('Add to cart', 'item-mug'), 'add-Mug', [
    '"add-Mug">Add to cart',
    '"new">Add to wishlist',
  ]),
  gone(
    'lone: another project',
    lone,
    { click: 'delete-1' },
    'delete',
    ['Apollo', 'Gemini'],
    ['"delete-1" data-who="delete"', '"delete-2" data-who="new"'],
  ),
  gone('table: row gone', table, click('Delete Roadmap'), 'delete-2', [P2, '']),
  gone('table: row replaced under its number', table, click('Delete Roadmap'), 'delete-2', [
    P2,
    post(2, 'Road trip').replace('delete-2', 'new'),
  ]),
  gone('table: Add attachment in its place', table, click('Add comment'), 'send', [
    '"send">Add comment',
    '"new">Add attachment',
  ]),
  gone(
    'a hidden twin takes its place',
    tabs,
    { click: '#test-email' },
    'email',
    [/<div><button id="test-email".*?<\/div>/g, ''],
    [' hidden', ''],
  ),
];
