import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { makeProject, removeProjects } from '../../test/support/cli.js';
import { SIGNATURE, type Files } from './formats.js';
import { addPicture, publish } from './publish.js';

afterAll(removeProjects);

function guideOf(...pictures: string[]) {
  const files: Files = new Map();
  const names = pictures.map((data) => addPicture(files, 'step-1', 'png', Buffer.from(data)));
  return { names, files: files.set('index.md', `${names.join('\n')}\n${SIGNATURE}`) };
}

it('removes only the pictures that it wrote and no longer needs', async () => {
  const dir = makeProject({ 'notes.txt': 'mine', 'step-1-0123abcd.png': 'mine' });
  const [first, second] = [guideOf('kept', 'stale', 'retouched'), guideOf('kept', 'new')];
  await publish(dir, first.files, 'index.md');
  writeFileSync(path.join(dir, first.names[2]!), 'by hand');
  const { changed } = await publish(dir, second.files, 'index.md');
  expect(changed.map((file) => path.basename(file))).toEqual([second.names[1], 'index.md']);
  expect(readdirSync(dir).sort()).toEqual(
    ['index.md', 'notes.txt', 'step-1-0123abcd.png', first.names[2], ...second.names].sort(),
  );
});

it("leaves somebody else's index alone", async () => {
  const dir = makeProject({ 'index.md': '# Our docs' });
  await expect(publish(dir, guideOf('a').files, 'index.md')).rejects.toThrow('not written by');
  expect(readFileSync(path.join(dir, 'index.md'), 'utf8')).toBe('# Our docs');
});

it('writes nothing if it cannot write everything', async () => {
  const dir = makeProject({ 'a.png': 'old' });
  mkdirSync(path.join(dir, 'b.png'));
  const files = new Map(['a.png', 'b.png'].map((name) => [name, 'new']));
  await expect(publish(dir, files)).rejects.toThrow(/b\.png: it is a folder/);
  expect([readdirSync(dir), readFileSync(path.join(dir, 'a.png'), 'utf8')]).toEqual([
    ['a.png', 'b.png'],
    'old',
  ]);
  await expect(publish(path.join(dir, 'a.png', 'x'), files)).rejects.toThrow('is not a folder');
});
