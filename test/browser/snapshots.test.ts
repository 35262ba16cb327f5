import { describe, expect, test } from 'vitest';
import { parseStep } from '../../src/demo/parse-step.js';
import { refOf } from '../support/mcp.js';
import { useTheatre, type Show } from './theatre.js';

const theatre = useTheatre();
const withoutRefs = (text: string) =>
  text.replace(/ \[ref=e\d+\]/g, '').replace(/\/page-\d+/, '/page');
const times = (count: number, part: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => part(n)).join('');

describe('a snapshot', () => {
  test('outlines what a person can see and use', async () => {
    const { stage } = await theatre.show(`<title>Posts</title>
      <nav><ul><li><a href="/posts" aria-current="page">Posts</a><li><a href="/team">Team</a></ul></nav>
      <main><div><div><h1>All <em>posts</em></h1></div></div>
        <p>Read the <a href="/guide">guide</a> first.</p><p hidden>Hidden</p>
        <table><tr><th>Title<th></tr><tr><td>Launch<td><button data-demo-id="edit" disabled>Edit</button></table>
        <label>Title <input value="Hello"></label><label>Password <input type="password" value="hunter2"></label>
        <input id="news" type="checkbox" checked hidden><label for="news">News</label>
        <select aria-label="Status"><option>Draft<option selected>Live</select>
        <button class="icon-trash"></button><button><img alt="Share" width="9" height="9"></button>
        <div style="cursor: pointer"><span>Card</span></div>
        <x-note><template shadowrootmode="open"><button>In shadow</button></template></x-note>
        <iframe title="Pay" srcdoc="<button>In frame</button>"></iframe>
      </main><dialog open aria-label="Welcome"><button>Close</button></dialog>`);
    expect(withoutRefs(await stage.snapshot())).toMatchInlineSnapshot(`
      "Page /page "Posts"
      dialog "Welcome"
        button "Close"
      navigation
        link "Posts" [current] -> /posts
        link "Team" -> /team
      main
        heading "All posts"
        paragraph: Read the
          link "guide" -> /guide
          text: first.
        table
          row: Title
          row: Launch
            button "Edit" [demo-id=edit] [disabled]
        textbox "Title" = "Hello"
        textbox "Password" [password] = "(hidden)"
        checkbox "News" [checked]
        combobox "Status" = "Live" (options: Draft, Live)
        button "trash"
        button "Share"
        generic [clickable]: Card
        button "In shadow"
        iframe "Pay"
          button "In frame""
    `);
  });

  test('lists shapes and icons under targets that need no nth, and nothing hidden', async () => {
    const { stage } = await theatre.show(`<style>button * { width: 16px; height: 16px }</style>
      <svg width="400" height="200"><defs><path id="arrow" d="M 0 0 L 9 9"/></defs>
        <g><rect width="160" height="50"/><text y="30" pointer-events="none">Crop</text></g>
        <circle class="port" cx="170" cy="25" r="5" cursor="crosshair"/>
        <rect id="grid" y="90" width="9" height="9" pointer-events="none"/><rect id="off" width="9" height="9" display="none"/></svg>
      <button><i data-icon="trash"></i></button><button><svg class="icon icon-save"></svg></button>
      <button><svg><path d="M 1 1 H 9"/></svg></button><button><svg><path d="M 1 1 V 9"/></svg></button>
      <p>Nickname</p><input>
      <a href="#main" style="position: absolute; left: -9999px">Skip</a>
      <span style="position: absolute; width: 1px; height: 1px; overflow: hidden">Spoken</span>
      <nav style="position: fixed; right: 0; translate: 100%"><button>In a drawer</button></nav>
      <div style="opacity: 0">Faded <button>On hover</button></div>`);
    const snapshot = await stage.snapshot();
    expect(withoutRefs(snapshot).split('\n').slice(1)).toEqual([
      'shape: Crop',
      'shape [class=port] [draggable]',
      'button "trash"',
      'button "save"',
      'button',
      'button',
      'textbox "Nickname"',
      'button "On hover"',
    ]);
    for (const [, ref] of snapshot.matchAll(/ref=(\w+)/g)) {
      const step = await stage.durable({ kind: 'click', target: { ref } });
      expect(JSON.stringify(step)).not.toContain('nth');
    }
  });

  test('tells the ports of a diagram apart, by their kind and their node', async () => {
    const port = (kind: string, y: number) =>
      `<g class="${kind}"><rect class="port" x="90" y="${y}" width="9" height="9" cursor="crosshair"/></g>`;
    const node = (name: string, y: number) =>
      `<g class="node" transform="translate(0 ${y})"><rect width="90" height="50"/><text y="20">${name}</text>${port('inlet', 0)}${port('outlet', 15)}${port('outlet', 30)}</g>`;
    const { stage } = await theatre.show(
      `<svg width="400" height="200"><g><rect width="400" height="200"/>${node('Crop', 0)}${node('Send', 90)}</g></svg>`,
    );
    const refs = [...(await stage.snapshot()).matchAll(/ref=(\w+)\] \[class=(in|out)let/g)];
    const within = { css: '.node', has_text: 'Send' };
    const steps = await Promise.all(
      refs.slice(3).map(([, ref]) => stage.durable({ kind: 'click', target: { ref } })),
    );
    expect(steps).toMatchObject([
      { target: { css: '.inlet', within } },
      { target: { css: '.outlet', within, nth: 0 } },
      { target: { css: '.outlet', within, nth: 1 } },
    ]);
  });

  test('of a role, or of a few matches, shows them all', async () => {
    const { stage } = await theatre.show(
      '<p role="note">One</p><p>Two</p><p role="note">Three</p>',
    );
    const part = withoutRefs(await stage.snapshot({ target: 'note' }));
    expect(part.split('\n').slice(1)).toEqual(['note: One', 'note: Three']);
  });

  const huge = `<h1>Settings</h1>
    ${times(60, (section) => `<h2>Section ${section}</h2>${times(12, (n) => `<label>Option ${section}.${n} <input></label><p>${'Help text. '.repeat(30)}</p>`)}`)}
    <table aria-label="Members">${times(800, (n) => `<tr><td>Member ${n}<td><button onclick="saw(${n})">Remove</button>`)}</table>
    <button data-demo-id="save">Save</button><div role="dialog" aria-label="Last" style="position: fixed; top: 0; right: 0"><button>OK</button></div>`;

  test('of a huge page is capped, and says how to reach the rest', async () => {
    const { stage, run, read } = await theatre.show(huge);
    const snapshot = await stage.snapshot();
    expect(snapshot.length).toBeLessThan(11_000);
    expect(snapshot.split('\n')[1]).toMatch(/^dialog "Last"/);
    expect(snapshot).toMatch(/\[demo-id=save\]/);
    expect(snapshot).toMatch(/Left out: \d+ more .* find .* target/);

    const section = await stage.snapshot({ target: refOf(snapshot, /"Section 59"/) });
    expect(section).toMatch(/Option 59\.11/);
    expect(section).not.toMatch(/Option 58/);
    expect((await stage.snapshot({ find: 'e' })).length).toBeLessThan(11_000);
    const { step } = await run({
      click: refOf(await stage.snapshot({ find: 'member 777' }), /Remove/),
    });
    expect(step).toMatchObject({ target: { within: { role: 'row', has_text: 'Member 777' } } });
    expect(await read('seen')).toEqual([777]);
  });

  test('is capped whatever the page holds', async () => {
    const long = 'x'.repeat(50_000);
    const { stage } =
      await theatre.show(`<title>${long}</title><button data-demo-id="${long}">${long}</button><textarea>${long}</textarea>
      <select>${times(5000, (n) => `<option>Option ${n}`)}</select>${times(200, () => `<section aria-label="${long.slice(0, 200)}">`)}<p>Deep</p>`);
    expect((await stage.snapshot()).length).toBeLessThan(11_000);
    expect(await stage.snapshot({ find: 'Option 4999' })).toMatch(/options: Option 4999/);
  });
});

describe('changes', () => {
  test('are what is new, changed and gone, with refs', async () => {
    const { stage, run } =
      await theatre.show(`<main><h1>Posts</h1><p id="count">1 post</p><ul aria-label="List"><li id="old">Old</ul>
      <button onclick="count.textContent = 'No posts'; old.remove(); this.disabled = true; box.showModal()">Delete</button></main>
      <dialog id="box" aria-label="Deleted"><button>Undo</button></dialog>`);
    await stage.snapshot();
    expect(await stage.changes()).toBe('Nothing on the page changed.');
    await run({ click: { text: 'Delete' } });
    const changes = await stage.changes();
    expect(withoutRefs(changes)).toMatchInlineSnapshot(`
      "Changes (+ new, ~ changed, - gone):
      + dialog "Deleted"
        + button "Undo"
      main
        ~ paragraph: No posts
        ~ button "Delete" [disabled]
      - listitem: Old"
    `);
    await run({ click: refOf(changes, /Undo/) });
  });

  test('name the new row of a list that is drawn again, whose cells look like the old ones', async () => {
    const { stage, run } =
      await theatre.show(`<table id=t></table><button onclick="draw('Bo', 'Cy')">Filter</button>
      <script>const draw = (...names) => t.innerHTML = names.map((it) => '<tr><td>' + it + '<td><a href=#>Open</a>').join(''); draw('Ann', 'Bo')</script>`);
    await stage.snapshot();
    await run({ click: { text: 'Filter' } });
    expect(withoutRefs(await stage.changes())).toMatch(
      /= row: Bo\n +=.*"Open".*\n +\+ row: Cy\n +\+.*"Open"/,
    );
  });

  test('after a navigation are the new page', async () => {
    theatre.site.routes['/other'] = '<title>Other</title><h1>Arrived</h1>';
    const { stage, run } = await theatre.show('<a href="/other">Go</a>');
    await stage.snapshot();
    await run({ click: 'a' });
    expect(withoutRefs(await stage.changes())).toBe('Page /other "Other"\nheading "Arrived"');
  });
});

describe('a ref from an older snapshot', () => {
  const list =
    '<ul id="list"><li>Ann <button onclick="saw(this.previousSibling.data)">Pick</button></ul>';

  test('is the same element after others came before it', async () => {
    const { stage, run, read } = await theatre.show(list);
    const ref = refOf(await stage.snapshot(), /Pick/);
    await read(`list.insertAdjacentHTML('afterbegin', list.innerHTML.replace('Ann', 'Bo'))`);
    await stage.snapshot();
    await run({ click: ref });
    expect(await read('seen')).toEqual(['Ann ']);
  });

  test('is named as the cause when it is given as a string', async () => {
    const { stage, fail } = await theatre.show(list);
    const { ref } = refOf(await stage.snapshot(), /Pick/);
    expect((await fail({ click: { target: ref, timeout: 0 } })).message).toContain(
      `{ref: "${ref}"}`,
    );
  });

  test.each([
    ['replaced', 'list.innerHTML = list.innerHTML'],
    ['reused for another record', 'list.firstChild.firstChild.data = "Bo "'],
    ['on an earlier page', 'location.reload()'],
  ])('is an error once its element is %s', async (_name, change) => {
    const { stage, run, fail, read } = await theatre.show(
      `${list}<a onclick='${change}'>Change</a>`,
    );
    const ref = refOf(await stage.snapshot(), /Pick/);
    await run({ click: 'a' });
    await stage.snapshot();
    expect(await fail({ click: ref })).toMatchObject({
      code: 'TARGET_MISSING',
      message: expect.stringMatching(/stale.*new snapshot/),
    });
    expect(await read('seen')).toEqual([]);
  });
});

describe('a ref is saved as', () => {
  const hit = 'onclick="top.saw(1)" data-it';
  const row = (name: string, more = '') =>
    `<tr id="row-${name.length}7"><td>${name}<td>2 days ago<td><button ${more}>Edit</button>`;
  const edit = { role: 'button', name: 'Edit' };

  test.each<[string, string, unknown]>([
    [
      'its demo id',
      `<button ${hit} data-demo-id="save" data-testid="t" id="save-button">Save</button>`,
      'save',
    ],
    [
      'its test id',
      `<button ${hit} data-testid="t" id="save-button">Save</button>`,
      { test_id: 't' },
    ],
    ['a stable id', `<button ${hit} id="save-button">Save</button>`, '#save-button'],
    [
      'its role and name, not a generated id',
      `<button ${hit} id=":r1:" class="css-1x2y3z">Save</button>`,
      { role: 'button', name: 'Save' },
    ],
    [
      'its text',
      `<div>Other</div><div ${hit} class="sc-bdVaJa">Open card</div>`,
      { text: 'Open card' },
    ],
    [
      'a name within its row',
      `<table>${row('Ann')}${row('Anna', hit)}</table>`,
      { ...edit, within: { role: 'row', has_text: 'Anna' } },
    ],
    [
      'a demo id within its row',
      `<table>${row('Ann', `${hit} data-demo-id="edit"`)}${row('Anna', 'data-demo-id="edit"')}</table>`,
      { demo_id: 'edit', within: { role: 'row', has_text: 'Ann' } },
    ],
    [
      'a name within a named container',
      `<form aria-label="Profile"><button>Edit</button></form><form aria-label="Billing"><div><button type="button" ${hit}>Edit</button></div></form>`,
      { ...edit, within: { role: 'form', name: 'Billing' } },
    ],
    [
      'a name within a card',
      ['Free', 'Team']
        .map(
          (plan, n) =>
            `<div class="plan p-4"><h3>${plan}</h3><div><button ${n ? hit : ''}>Edit</button></div></div>`,
        )
        .join(''),
      { ...edit, within: { css: '.plan', has_text: 'Team' } },
    ],
    [
      'a name within a card that has only utility classes',
      ['Free', 'Team']
        .map(
          (plan, n) =>
            `<div class="p-4 flex"><h3>${plan}</h3><div><button ${n ? hit : ''}>Edit</button></div></div>`,
        )
        .join(''),
      { ...edit, within: { css: 'div:has(> h3)', has_text: 'Team' } },
    ],
    [
      'a row within its table',
      `<table id="open">${row('Ann')}</table><table id="closed">${row('Ann', hit)}${row('Bo')}</table>`,
      { ...edit, within: { role: 'row', has_text: 'Ann', within: '#closed' } },
    ],
    [
      'a target in its frame',
      `<iframe title="Pay" srcdoc='<button ${hit}>Edit</button>'></iframe>`,
      { ...edit, frame: { css: 'iframe[title="Pay"]' } },
    ],
    [
      'nth, as the last resort',
      `<button>Edit</button><button ${hit}>Edit</button>`,
      { ...edit, nth: 1 },
    ],
  ])('%s', async (name, html, expected) => {
    const { stage, run, read } = await theatre.show(
      html.replace('data-it', 'aria-pressed="true" draggable="true"'),
    );
    const { step, notes } = await run({ click: refOf(await stage.snapshot(), /\[draggable\]/) });
    expect(step).toEqual({ kind: 'click', target: expected });
    expect(notes).toEqual(
      name.startsWith('nth') ? [expect.stringMatching(/nth.*data-demo-id/)] : [],
    );
    await stage.perform(step);
    expect(await read('seen')).toEqual([1, 1]);
  });
});

describe('an agent', () => {
  const authoring = (show: Show, step: unknown) =>
    show.stage.perform(parseStep(step), { authoring: true });

  test('is shown a full-screen layer and what floats above it, but not the page behind', async () => {
    const page = (
      paint: string,
    ) => `<button>Behind</button><p style="position: absolute; top: 90px">Under</p>
      <div style="position: fixed; inset: 0; background: ${paint}"><button>Inside</button></div>
      <p style="position: fixed; bottom: 40px">Toast</p>`;
    const shown = async (paint: string) =>
      (await (await theatre.show(page(paint))).stage.snapshot()).match(
        /Behind|Under|Inside|Toast/g,
      );
    expect(await shown('#fff')).toEqual(['Inside', 'Toast']);
    expect(await shown('#fff8')).toEqual(['Behind', 'Under', 'Inside', 'Toast']);
  });

  test("is told of an empty list, and of an editor's selection and formats", async () => {
    const { stage, run } = await theatre.show(
      '<select aria-label="Country"><option></select><div contenteditable>Keep every receipt</div>',
    );
    expect(await stage.snapshot()).toContain('(no options)');
    await run({ double_click: { text: 'every' } }, { press: 'ControlOrMeta+b' });
    expect(await stage.changes()).toMatch(/~ textbox.*\[has bold\].*\(selected: "every"\)/);
  });

  test('is shown the page that a notice leads to, and can still expect the notice', async () => {
    theatre.site.routes['/later'] = '<h1>Later</h1>';
    const { stage, run } = await theatre.show(`<p role="alert" id="note"></p>
      <button onclick="note.textContent = 'Created'; setTimeout(() => location.href = '/later', 950)">Go</button>`);
    await run({ click: 'button' });
    expect(await stage.changes()).toMatch(/^Page \/later[^]*Shown meanwhile.*"Created"$/);
    await run({ expect: { text: 'Created', timeout: 100 } });
  });

  test('keeps the fields at the foot of a long page, before the text above them', async () => {
    const prose = times(300, (n) => `<div><p>Paragraph ${n} of the terms.</p><hr></div>`);
    const { stage } = await theatre.show(`${prose}<label>Quantity <input></label>`);
    expect(await stage.snapshot()).toContain('"Quantity"');
  });

  test('keeps the controls of a long page, before the menu that it has seen', async () => {
    const menu = times(
      150,
      (n) => `<a href="/section-${n}" style="font-size: 5px">Section number ${n}</a> `,
    );
    const form = times(60, (n) => `<p><label>Field ${n} <input></label>`);
    theatre.site.routes['/form'] = `${menu}${form}`;
    const { stage, run } = await theatre.show(menu);
    await stage.snapshot();
    await run({ goto: '/form' });
    expect(await stage.changes()).toContain('"Field 59"');
  });

  test('is held to the page as it is, though that has changed since the last reply', async () => {
    const { stage, read } = await theatre.show('<p id=toast>Saved</p><dialog open>Sure?</dialog>');
    const unread = await stage.likeness();
    await stage.snapshot();
    expect(await stage.likeness()).toBe(unread);
    await read('toast.remove()');
    expect(await stage.likeness()).not.toContain('Saved');
  });

  test('is shown the results of a slow search, not its skeleton', async () => {
    const show = await theatre.show(`<input id=q aria-label=Search><p id=out></p><script>
      let timer, pulse;
      q.oninput = () => {
        pulse ??= out.animate({ opacity: [1, 0.5] }, { duration: 900, iterations: Infinity });
        out.textContent = '…';
        clearTimeout(timer);
        timer = setTimeout(() => { pulse.cancel(); out.textContent = 'Three results' }, 1500);
      }</script>`);
    await authoring(show, { type: { target: '#q', text: 'cup' } });
    expect(await show.read('out.textContent')).toBe('Three results');
  });

  test('that has the words right and the role wrong gets the one control of that name', async () => {
    const show =
      await theatre.show(`<a href="#" onclick="saw('new')">New post</a><input placeholder="Find">
      <h1>Publish</h1><a href="#">Delete all</a><a href="#">Open</a><b role="tab">Open</b>`);
    const button = (name: string) => ({ click: { target: { role: 'button', name }, timeout: 50 } });
    const { step, notes } = await authoring(show, button('New post'));
    expect(step).toMatchObject({ target: { role: 'link', name: 'New post' } });
    expect(notes).toEqual([expect.stringContaining('Nothing matches')]);
    const fill = { fill: { target: { label: 'Find' }, text: 'x', timeout: 50 } };
    expect((await authoring(show, fill)).step).toMatchObject({ target: { placeholder: 'Find' } });
    for (const name of ['Publish', 'Delete', 'Open'])
      await expect(authoring(show, button(name))).rejects.toMatchObject({ code: 'TARGET_MISSING' });
    // A replay guesses nothing.
    expect((await show.fail(button('New post'))).code).toBe('TARGET_MISSING');
    expect(await show.read('seen')).toEqual(['new']);
  });
});
