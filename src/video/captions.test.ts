import { expect, it } from 'vitest';
import { Transcript } from './captions.js';

function transcript(): Transcript {
  const result = new Transcript();
  result.add({ kind: 'subtitle', at: 500, text: 'First\n\n<i>line</i> --> on' });
  result.add({ kind: 'subtitle', at: 2000, text: null });
  result.add({ kind: 'subtitle', at: 3000, text: 'Replaced at once' });
  result.add({ kind: 'subtitle', at: 3000, text: 'Second' });
  result.add({ kind: 'chapter', at: 4000, title: 'Part 2', duration: 2000 });
  result.add({ kind: 'subtitle', at: 3_661_001, text: 'Last' });
  return result;
}

it('ends a caption at the next subtitle, chapter or the end, and keeps its text as text', () => {
  expect(transcript().vtt(3_662_000)).toBe(`WEBVTT

00:00:00.500 --> 00:00:02.000
First
&lt;i&gt;line&lt;/i&gt; --&gt; on

00:00:03.000 --> 00:00:04.000
Second

01:01:01.001 --> 01:01:02.000
Last
`);
});

it('numbers SubRip captions, and leaves no tag or arrow in their text', () => {
  const [first = '', second] = transcript().srt(5000).split('\n\n');
  expect(first.replaceAll('\u2060', '')).toBe(
    '1\n00:00:00,500 --> 00:00:02,000\nFirst\n<i>line</i> --> on',
  );
  expect(first.split('\n')[3]).not.toMatch(/<\/?i>|-->/);
  expect(second).toBe('2\n00:00:03,000 --> 00:00:04,000\nSecond\n');
});

it('starts the chapters at the start of the video', () => {
  expect(transcript().metadata('Tour', 5000)).toMatch(
    /START=0\nEND=4000\ntitle=Tour\n.*START=4000\nEND=5000\ntitle=Part 2\n$/s,
  );
  const opening = new Transcript();
  opening.add({ kind: 'chapter', at: 500, title: 'Opening', duration: 2000 });
  expect(opening.metadata('Tour', 5000).match(/START=\d+/g)).toEqual(['START=0']);
});
