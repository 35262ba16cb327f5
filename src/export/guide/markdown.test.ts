import fc from 'fast-check';
import { marked } from 'marked';
import { expect, it } from 'vitest';
import { escapeText, image, listItem, paragraph, sentence } from './markdown.js';

const BITS = [
  ...'\\`*_{}[]()<>#+-.!|~&$=:" \nx1é',
  '&lt;',
  '&#35;',
  '<b>',
  '1. ',
  '```',
  'import ',
];
const texts = fc
  .array(fc.constantFrom(...BITS), { minLength: 1, maxLength: 8 })
  .map((bits) => bits.join(''))
  .filter((text) => text.trim() !== '');
const NAMED: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"' };

/** The tags of the rendered Markdown, and its text. */
function rendered(markdown: string) {
  const html = marked.parse(markdown, { async: false });
  const text = html
    .replace(/<[^>]*>/g, '')
    .replace(/&(?:#(\d+)|(\w+));/g, (_, code, name) => NAMED[name] ?? String.fromCodePoint(code));
  return { tags: html.match(/(?<=<)\w+/g), text: text.trim() };
}

const line = (text: string) => text.replace(/\s+/g, ' ').trim();

it('keeps any text as it is, in each place', () => {
  fc.assert(
    fc.property(texts, (text) => {
      expect(rendered(paragraph(text))).toEqual({ tags: ['p'], text: line(text) });
      expect(rendered(`## ${escapeText(text)}`)).toEqual({ tags: ['h2'], text: line(text) });
      expect(rendered(image(text, 'a.png')).tags).toEqual(['p', 'img']);
      expect(rendered(sentence(['Click ', { is: 'name', text }])[0]!)).toEqual({
        tags: ['p', 'strong'],
        text: `Click ${line(text)}.`,
      });
      const typed = rendered(listItem(12, sentence(['Type ', { is: 'value', text }])));
      expect(typed.tags!.join()).toMatch(/^ol,li,(code(,strong)?|p,pre,code)$/);
      expect(line(typed.text)).toContain(line(text));
    }),
    { seed: 17, numRuns: 600 },
  );
});

it('leaves plain prose readable, and nothing for MDX or a template to run', () => {
  const prose = "Let's save snake_case (for $5) & go - it's #1!";
  expect(paragraph(prose)).toBe(prose);
  expect(paragraph('import x from {{ y }}')).not.toMatch(/^import|[{}]/);
});
