import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, it } from 'vitest';
import { makeProject, removeProjects } from '../../test/support/cli.js';
import type { Target } from '../demo/target.js';
import { readDemo } from '../project/demos.js';
import { loadProject } from '../project/project.js';
import { usesOf } from './lock.js';
import { patchFor, type Patch } from './patch.js';

afterAll(removeProjects);

const HEAD = 'version: 1\nsteps:\n';

/** Mends the uses of targets in a file; `undefined` leaves one alone. */
async function patched(
  content: string | Buffer,
  ...targets: (Target | undefined)[]
): Promise<{ patch: Patch; file: string }> {
  const dir = makeProject({ 'demos/a.yaml': content });
  const file = path.join(dir, 'demos', 'a.yaml');
  const demo = await readDemo(await loadProject({ dir }), { name: 'a', file });
  const repairs = usesOf(demo.demo).flatMap((use, at) =>
    targets[at] ? { ...use, mended: targets[at] } : [],
  );
  return { patch: patchFor(demo, repairs), file };
}

describe('the text', () => {
  const store = { role: 'button', name: 'Store' };
  it.each<[string, string, Target, string]>([
    ['a plain string', '- click:   save  # why', 'store', '- click:   store  # why'],
    ['single quotes', "- click: 'save'", "it's", "- click: 'it''s'"],
    ['double quotes', '- click: "save"', 'store', '- click: "store"'],
    ['a selector', '- click: save', '#store', '- click: "#store"'],
    ['a string to a query', '- click: save', store, '- click: { role: button, name: Store }'],
    ['a query to a string', '- click: {text: Save}', 'store', '- click: store'],
    [
      'one value of a query',
      '- click: {role: "button",name: Save}',
      store,
      '- click: {role: "button",name: Store}',
    ],
    [
      'a comma in a flow map',
      '- fill: {target: a, text: x}',
      'b, c',
      '- fill: {target: "b, c", text: x}',
    ],
    ['a number as a name', '- click: {text: One}', { text: '1' }, '- click: {text: "1"}'],
    ['a block scalar', '- click: >-\n    save\n- wait: 1', 'store', '- click: store\n- wait: 1'],
    [
      'a key dropped first',
      '- click: {nth: 1, role: button, name: Store}',
      store,
      '- click: {role: button, name: Store}',
    ],
    [
      'keys dropped last',
      '- click: {text: Go, nth: 1, within: a}',
      { text: 'Go' },
      '- click: {text: Go}',
    ],
    [
      'a key added',
      '- click: {text: Go}',
      { text: 'Go', within: 'a' },
      '- click: {text: Go, within: a}',
    ],
    [
      'a nested target',
      '- click:\n    text: Go # what\n    within:\n      css: li\n      has_text: Ann',
      { text: 'Go', within: { css: '.row', has_text: 'Ann' } },
      '- click:\n    text: Go # what\n    within:\n      css: .row\n      has_text: Ann',
    ],
    [
      'a block map that gains a key',
      '- click:\n    text: Save # why\n- wait: 1',
      store,
      '- click:\n    role: button # why\n    name: Store\n- wait: 1',
    ],
    [
      'a block map that becomes a demo id',
      '- click:\n    role: button\n    name: Save\n    nth: 1 # why\n- wait: 1',
      'store',
      '- click:\n    demo_id: store\n    # why\n- wait: 1',
    ],
  ])('%s', async (_name, before, target, after) => {
    const { patch } = await patched(`${HEAD}${before}\n`, target);
    expect(patch.file.source.text).toBe(`${HEAD}${after}\n`);
  });

  it('mends one end of a drag, and shows it as a unified diff', async () => {
    const { patch } = await patched(`${HEAD}- drag: {from: a, to: a}\n`, undefined, 'b');
    expect(patch.diff.split('\n')).toEqual([
      '--- a/demos/a.yaml',
      '+++ b/demos/a.yaml',
      '@@ -1,3 +1,3 @@',
      ' version: 1',
      ' steps:',
      '-- drag: {from: a, to: a}',
      '+- drag: {from: a, to: b}',
    ]);
  });

  it('mends an anchor when every use of it is mended, and only then', async () => {
    const text = `${HEAD}- hover: &it save\n- click: *it\n`;
    expect((await patched(text, 'store', 'store')).patch.file.source.text).toBe(
      text.replace('save', 'store'),
    );
    await expect(patched(text, undefined, 'store')).rejects.toThrow('YAML anchor');
    await expect(patched(text, 'a', 'b')).rejects.toThrow('YAML anchor');
    await expect(
      patched(`${HEAD}- click: &it save\n- expect: {target: *it}\n`, 'store'),
    ).rejects.toThrow('YAML anchor');
  });
});

describe('the file', () => {
  const text = '# Café\r\nversion: 1\nsteps:\r\n- click:\r\n    text: Save\r\n- wait: 1';
  const mended = text.replace('text: Save', 'role: link\r\n    name: Olé');

  it.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', false],
    ['windows-1252', false],
  ] as const)('keeps %s (byte-order mark: %s) and each line break', async (encoding, addBOM) => {
    const { patch, file } = await patched(iconv.encode(text, encoding, { addBOM }), {
      role: 'link',
      name: 'Olé',
    });
    await patch.apply();
    expect(readFileSync(file)).toEqual(iconv.encode(mended, encoding, { addBOM }));
  });

  it('keeps a fence, tabs and a Cyrillic code page', async () => {
    const pasted = '```yaml\nsteps:\n\t- wait: 1\n\t- click:\n\t\t\ttext: Сохранить заказ\n```\n';
    const { patch, file } = await patched(iconv.encode(pasted, 'cp1251'), { text: 'Записать' });
    await patch.apply();
    expect(iconv.decode(readFileSync(file), 'cp1251')).toBe(
      pasted.replace('Сохранить заказ', 'Записать'),
    );
  });

  it('is left alone when its encoding cannot hold the target', async () => {
    const bytes = iconv.encode(text, 'windows-1252');
    const { patch, file } = await patched(bytes, { text: '保存' });
    await expect(patch.apply()).rejects.toThrow('Save the file as UTF-8');
    expect(readFileSync(file)).toEqual(bytes);
  });

  it('is left alone when it has changed meanwhile', async () => {
    const { patch, file } = await patched(text, 'store');
    writeFileSync(file, `${text}\n- wait: 2`);
    await expect(patch.apply()).rejects.toThrow('changed during the check');
    expect(readFileSync(file, 'utf8')).toBe(`${text}\n- wait: 2`);
  });

  it('keeps its mode, and a link to it stays a link', async () => {
    const dir = makeProject({ 'real.yaml': `${HEAD}- click: save\n` });
    const [real, file] = [path.join(dir, 'real.yaml'), path.join(dir, 'link.yaml')];
    chmodSync(real, 0o600);
    symlinkSync(real, file);
    const { mode } = statSync(real);
    const demo = await readDemo(await loadProject({ dir }), { name: 'link', file });
    await patchFor(
      demo,
      usesOf(demo.demo).map((use) => ({ ...use, mended: 'store' })),
    ).apply();
    expect(readFileSync(real, 'utf8')).toContain('click: store');
    expect([lstatSync(file).isSymbolicLink(), statSync(real).mode]).toEqual([true, mode]);
  });
});
