import type { Phrase } from '../../steps/instruction.js';

const entity = (character: string): string => `&#${character.codePointAt(0)};`;

/**
 * Text that stays text, on one line. Backslashes serve where every dialect knows them, and entities
 * elsewhere. Braces are code in MDX and in templates, and two dollar signs enclose a formula.
 */
export function escapeText(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/&(?=#?\w+;)/g, '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replace(/[\\`*[\]]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<![&\w])#(?=#*$)/gu, '\\$&')
    .replace(text.split('$').length > 2 ? /[{}~|$]/g : /[{}~|]/g, entity);
}

/** Also defuses what means something at the start of a line, such as MDX's `import`. */
export function paragraph(text: string): string {
  return escapeText(text)
    .replace(/^[#+-]|(?<=^\d+)[.)](?= |$)/, '\\$&')
    .replace(/^[=:]|^!(?=!!)|^[ie](?=mport |xport )/, entity);
}

function fenceFor(text: string, least: number): string {
  const runs = text.match(/`+/g) ?? [];
  return '`'.repeat(Math.max(least, ...runs.map((run) => run.length + 1)));
}

function code(text: string): string {
  const [fence, space] = [fenceFor(text, 1), /^`|`$/.test(text) ? ' ' : ''];
  return fence + space + text + space + fence;
}

/** An instruction's blocks: its sentence, and a text of several lines where it has one. */
export function sentence(phrases: Phrase[]): string[] {
  const blocks: string[] = [];
  const words = phrases.map((phrase) => {
    if (typeof phrase === 'string') return phrase;
    if (phrase.is !== 'value') return `**${escapeText(phrase.text)}**`;
    const text = phrase.text.replace(/\r\n?/g, '\n').trim();
    if (!text) return phrase.text.includes('\n') ? 'a line break' : 'a space';
    if (!text.includes('\n'))
      return code(text) + (phrase.text.endsWith('\n') ? ' and press **Enter**' : '');
    blocks.push(`${fenceFor(text, 3)}text\n${text}\n${fenceFor(text, 3)}`);
    return 'this text';
  });
  const text = words.join('');
  return [text + (blocks.length > 0 ? ':' : /[.!?]`$/.test(text) ? '' : '.'), ...blocks];
}

export function image(alt: string, file: string): string {
  return `![${escapeText(alt)}](./${file})`;
}

/** Four spaces hold a block in its item in every dialect. */
export function listItem(number: number, [first, ...rest]: string[]): string {
  const marker = `${number}. `;
  const indent = ' '.repeat(Math.max(4, marker.length));
  return [marker + first, ...rest.map((block) => block.replace(/^(?=.)/gm, indent))].join('\n\n');
}
