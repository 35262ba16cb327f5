import { printDemo } from '../print.js';
import type { ImportedDemo } from './parse.js';

/** An imported demo's file, with each of the script's comments above its step. */
export function printImported({ demo, comments }: ImportedDemo, schema?: string): string {
  const byStep = new Map<number, string>();
  for (const { step, text } of comments) {
    // YAML forbids control characters even in a comment, and some readers end a line at others.
    const line = text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\ufeff\ufffe\uffff]/gu, ' ').trimEnd();
    byStep.set(step, `${byStep.get(step) ?? ''}${step < 0 ? '' : '  '}${line}\n`);
  }
  const lines = printDemo(demo, { schema }).split('\n');
  const firstStep = lines.length - 1 - demo.steps.length;
  const firstKey = schema ? 1 : 0;
  return lines
    .map((line, at) => {
      const step = at === firstKey ? -1 : at >= firstStep ? at - firstStep : NaN;
      return `${byStep.get(step) ?? ''}${line}`;
    })
    .join('\n');
}
