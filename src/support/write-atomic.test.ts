import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { makeProject, removeProjects } from '../../test/support/cli.js';
import { outputFiles, publish } from '../video/outputs.js';
import { writeAtomic } from './write-atomic.js';

afterAll(removeProjects);

/** How many more renames over each file fail, as they do on Windows while it is held open. */
const held = vi.hoisted(() => new Map<string, number>());
vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));
vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  const rename = async (from: string, to: string) => {
    const left = held.get(to) ?? 0;
    held.set(to, left - 1);
    if (left > 0) throw Object.assign(new Error('EPERM'), { code: 'EPERM', syscall: 'rename' });
    await real.rename(from, to);
  };
  return { ...real, rename };
});

function heldFile(name: string, times: number) {
  const dir = makeProject({ [name]: 'old' });
  held.set(path.join(dir, name), times);
  const contents = () =>
    Object.fromEntries(
      readdirSync(dir).map((file) => [file, readFileSync(path.join(dir, file), 'utf8')]),
    );
  return { file: path.join(dir, name), contents };
}

test('a file that is held for a moment is replaced', async () => {
  const { file, contents } = heldFile('a.yaml', 3);
  await writeAtomic(file, 'new');
  expect(contents()).toEqual({ 'a.yaml': 'new' });
});

test('one that stays held gets the new one beside it, unless that is private', async () => {
  const { file, contents } = heldFile('a.yaml', Infinity);
  await expect(writeAtomic(file, 'new')).rejects.toThrow(`The new one is ${file}.new.`);
  await expect(writeAtomic(file, 'secret', { mode: 0o600 })).rejects.toThrow('Cannot write');
  expect(contents()).toEqual({ 'a.yaml': 'old', 'a.yaml.new': 'new' });
});

test('a video that a player holds, with its captions, loses nothing of the new recording', async () => {
  const { file, contents } = heldFile('a.mp4', Infinity);
  const files = outputFiles(file);
  held.set(files.srt, Infinity);
  const work = path.join(makeProject(), 'work');
  mkdirSync(work);
  for (const key of Object.keys(files)) writeFileSync(path.join(work, key), key);
  await expect(publish(work, files, 'video')).rejects.toThrow(/a\.new\.srt[^]*a\.new\.mp4/);
  expect(contents()).toMatchObject({ 'a.mp4': 'old', 'a.new.mp4': 'video', 'a.vtt': 'vtt' });
});
