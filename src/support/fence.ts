const FENCED = /^([^]*?)^(`{3,}|~{3,})([^`\n]*\n)([^]*?)(^\2[`~]* *$[^]*|$(?![^]))/m;

/**
 * The text inside the Markdown fence that it was pasted from a chat with, at its own offsets. If
 * what is outside looks like the file's `content` rather than the chat's words, nothing changes.
 */
export function withoutFence(text: string, content: RegExp): string {
  if (!/^(```|~~~)/m.test(text)) return text;
  const [, before = '', fence = '', info = '', inside = '', after = ''] = FENCED.exec(text) ?? [];
  if (!fence || content.test(before) || content.test(after)) return text;
  return (before + fence + info).replace(/[^\n]/g, ' ') + inside;
}
