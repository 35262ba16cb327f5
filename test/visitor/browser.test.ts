import type { RequestListener } from 'node:http';
import { describe, expect, test } from 'vitest';
import { nobody } from '../../src/browser/nobody.js';
import type { Cue } from '../../src/overlay/cues.js';
import { useTheatre } from '../browser/theatre.js';

const theatre = useTheatre();

function watching() {
  const cues: Cue[] = [];
  return { cues, audience: { ...nobody(), cue: async (cue: Cue) => void cues.push(cue) } };
}

const file =
  (type: string, disposition = 'inline'): RequestListener =>
  (_request, response) =>
    response.writeHead(200, { 'content-type': type, 'content-disposition': disposition }).end('a');

describe('downloads', () => {
  test('leave the page on stage, whichever way they start', async () => {
    theatre.site.routes['/export'] = file('text/csv', 'attachment; filename=report.csv');
    const { cues, audience } = watching();
    const { run, stage } = await theatre.show(
      `<a id="plain" href="/export">a</a> <a id="tab" href="/export" target="_blank">b</a>
       <button id="opened" onclick="window.open('/export')">c</button>
       <button id="later" onclick="const tab = window.open(''); setTimeout(() => tab.location = '/export', 100)">d</button>`,
      { audience },
    );
    const { page } = stage;
    for (const way of ['#plain', '#tab', '#opened', '#later']) {
      await run({ click: way }, { expect: { download: 'report.csv' } });
      expect(stage.page, way).toBe(page);
    }
    await run({ tab: 'latest' });
    expect(stage.page).toBe(page);
    const notices = cues.filter(({ kind }) => kind === 'download');
    expect(notices).toEqual(Array(4).fill({ kind: 'download', name: 'report.csv' }));
  });

  test('are not there until they are whole, and a wrong name lists the right one', async () => {
    theatre.site.routes['/endless'] = (_request, response) => {
      response.writeHead(200, { 'content-disposition': 'attachment; filename=big.zip' });
      response.write(Buffer.alloc(4096));
    };
    const { run, fail } = await theatre.show('<a href="/endless">Get</a>', {});
    await run({ click: 'a' });
    const lack = async (download: string) =>
      (await fail({ expect: { download, timeout: 300 } })).message;
    await expect.poll(() => lack('*.zip')).toContain('"big.zip" is still arriving');
    expect(await lack('big')).toContain('only downloaded "big.zip"');
  });
});

test('the clipboard takes every way of copying, pastes, and starts empty', async () => {
  const { run } = await theatre.show(
    `<input id="from" value="selected"><input id="to">
     <button id="old" onclick="from.select(); document.execCommand('copy')">a</button>
     <button id="event" onclick="document.addEventListener('copy', (e) => { e.clipboardData.setData('text/plain', 'by event'); e.preventDefault() }, { once: true }); document.execCommand('copy')">b</button>
     <button id="item" onclick="navigator.clipboard.write([new ClipboardItem({ 'text/plain': new Blob(['an item'], { type: 'text/plain' }) })])">c</button>`,
    {},
  );
  await run({ click: '#old' }, { expect: { clipboard: 'selected' } });
  await run({ click: '#event' }, { expect: { clipboard: 'by event' } });
  await run({ click: '#item' }, { expect: { clipboard: 'an item' } });
  await run({ click: '#to' }, { press: 'ControlOrMeta+V' });
  await run({ expect: { target: '#to', value: 'an item' } });
  const { fail } = await theatre.show('<p>The next demo</p>', {});
  const { message } = await fail({ expect: { clipboard: 'an item', timeout: 0 } });
  expect(message).toContain('has copied nothing');
});

test('a hover draws the nearest title, unless the app or a blur takes it', async () => {
  const { cues, audience } = watching();
  const { run } = await theatre.show(
    `<p title="Outer"><b id="inner">a</b></p><button id="icon"><i title="Icon">b</i></button>
     <svg width="40" height="40"><rect width="40" height="40"><title>Shape</title></rect></svg>
     <b id="own" title="Own" onmouseover="this.removeAttribute('title')">c</b> <b id="key" title="Secret">d</b>`,
    { audience },
  );
  await run({ blur: '#key' });
  for (const hover of ['#inner', '#icon', 'rect', '#own', '#key']) await run({ hover });
  const texts = cues.flatMap((cue) => (cue.kind === 'tooltip' ? cue.text : []));
  expect(texts).toEqual(['Outer', 'Icon', 'Shape']);
});

test('what a video cannot show is warned of', async () => {
  theatre.site.routes['/terms.pdf'] = file('application/pdf');
  const { run } = await theatre.show(
    `<input type="date"><select><option>a</select><input type="file">
     <form><input list="fruit" required><datalist id="fruit"><option>a</datalist><button id="send">d</button></form>
     <button id="print" onclick="print()">a</button> <a href="/terms.pdf" target="_blank">b</a>
     <button id="embed" onclick="this.insertAdjacentHTML('afterend', '<embed src=/terms.pdf>')">c</button>`,
    {},
  );
  const warningOf = async (step: object) => (await run(step)).warnings.join();
  expect(await warningOf({ fill: { target: '[type=date]', text: '2026-03-02' } })).toBe('');
  expect(await warningOf({ upload: { target: '[type=file]', files: 'package.json' } })).toBe('');
  expect(await warningOf({ select: { target: 'select', option: 'a' } })).toBe('');
  expect(await warningOf({ click: '[type=date]' })).toMatch(/picker cannot.*Use fill/);
  expect(await warningOf({ click: '[type=file]' })).toContain('Use upload');
  expect(await warningOf({ click: '#send' })).toContain('did not send the form');
  expect(await warningOf({ click: '[list]' })).toContain('own suggestions');
  expect(await warningOf({ click: '#print' })).toContain('print dialog');
  expect(await warningOf({ click: 'select' })).toContain('Use select');
  await run({ press: 'Escape' });
  expect(await warningOf({ click: '#embed' })).toContain('PDF viewer');
  expect(await warningOf({ click: 'a' })).toContain('PDF viewer');
});

describe('the visitor', () => {
  test('is who the demo says', async () => {
    const { read } = await theatre.show('', {
      device: 'iPhone 15',
      colorScheme: 'dark',
      locale: 'de-DE',
      timezone: 'Europe/Berlin',
      geolocation: [52.52, 13.4],
      permissions: ['notifications'],
    });
    expect(
      await read(`new Promise((done) => navigator.geolocation.getCurrentPosition(({ coords }) => done([
        /iPhone/.test(navigator.userAgent), matchMedia('(pointer: coarse) and (prefers-color-scheme: dark)').matches,
        navigator.language, Intl.DateTimeFormat().resolvedOptions().timeZone,
        coords.latitude, coords.longitude, Notification.permission]), done))`),
    ).toEqual([true, true, 'de-DE', 'Europe/Berlin', 52.52, 13.4, 'granted']);
  });

  test('taps, types and drags with a finger', async () => {
    const { run, read } = await theatre.show(
      `<button onpointerover="saw(event.pointerType)" ontouchstart="saw('touch')" onclick="saw('click')">Tap</button> <input>
       <p id="slider" style="touch-action: none" ontouchend="saw(document.elementFromPoint(event.changedTouches[0].clientX, event.changedTouches[0].clientY).id)">Slide</p>
       <p id="card" draggable="true">Card</p><p id="menu" onmouseenter="saw('hover')">Menu</p>
       <p id="zone" style="height: 99px" ondragover="event.preventDefault()" ondrop="saw('drop')">Zone</p>`,
      { device: 'Pixel 7' },
    );
    await read('seen.length = 0');
    await run({ click: 'button' }, { type: { target: 'input', text: 'Hi' } });
    await run({ drag: { from: '#slider', to: '#zone' } }, { hover: '#menu' });
    expect(await read('seen')).toEqual(['touch', 'touch', 'click', 'zone', 'hover']);
    await run(
      { drag: { from: '#card', to: '#zone' } },
      { expect: { target: 'input', value: 'Hi' } },
    );
    expect(await read('seen.at(-1)')).toBe('drop');
  });
});

describe('dismiss', () => {
  const banner = (button: string) =>
    `<input><div id="banner" hidden style="position: fixed; inset: 0"><button ${button}>Accept</button></div>`;
  const dismiss = [{ role: 'button', name: 'Accept' }];

  test('clicks a banner each time that it shows, and leaves the focus alone', async () => {
    const { run, read } = await theatre.show(
      `${banner(`onclick="saw('accepted'); banner.hidden = true"`)}
       <script>banner.hidden = false; oninput = () => (banner.hidden = false)</script>`,
      { dismiss },
    );
    expect(await read('seen')).toEqual(['accepted']);
    await run({ fill: { target: 'input', text: 'a' } }, { type: { text: 'b' } });
    expect(await read('[banner.hidden, document.activeElement.value]')).toEqual([true, 'ab']);
  });

  test('finds one in a frame', async () => {
    const { run, read } = await theatre.show(
      `<input><iframe id="consent" style="position: fixed; inset: 0; width: 100%; height: 100%"
         srcdoc="<button onclick='parent.consent.remove()'>Accept</button>"></iframe>`,
      { dismiss },
    );
    expect((await run({ click: 'input' })).warnings).toEqual([]);
    expect(await read('frames.length')).toBe(0);
  });

  test('uses the mouse on one that wants a real click, and warns of one that stays', async () => {
    const { run, read } = await theatre.show(
      `${banner('onclick="banner.hidden = event.isTrusted"')}<script>banner.hidden = false</script><b>Stuck</b>`,
      { dismiss: [...dismiss, 'b'] },
    );
    expect(await read('banner.hidden')).toBe(true);
    expect((await run({ click: 'input' })).warnings).toEqual([
      'dismiss: "b" was clicked, but it stays.',
    ]);
    expect((await run({ click: 'input' })).warnings).toEqual([]);
  });
});
