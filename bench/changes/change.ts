import type { Answer, Meddling } from '../support/proxy.js';

/** A change to the example app, and the demo that passes through it. */
export type Change = [name: string, demo: string, meddling: Meddling];

export const [COMPOSE, FIX, COMMENT, SEARCH] = [
  'compose_post',
  'fix_validation_errors',
  'reader_comment',
  'search_drafts',
] as const;

/** Replaces each text or pattern with the text after it, in every page, script and style sheet. */
export function edit(...pairs: [string | RegExp, string][]): Meddling {
  return { rewrite: (body) => pairs.reduce((text, pair) => text.replaceAll(...pair), body) };
}

export function script(code: string): Meddling {
  return edit(['</body>', `<script>${code}</script></body>`]);
}

export function style(rules: string): Meddling {
  return edit(['</head>', `<style>${rules}</style></head>`]);
}

export function answer(request: RegExp, given: Answer | number): Meddling {
  const whole = typeof given === 'number' ? { status: given } : given;
  return { answer: (line) => (request.test(line) ? whole : undefined) };
}

export function redirect(request: RegExp, location: string): Meddling {
  return { redirect: (line) => (request.test(line) ? location : undefined) };
}
