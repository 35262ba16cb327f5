/** `1 step`, `1,200 steps`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** `12.5 s`. */
export function seconds(ms: number): string {
  return `${(ms / 1000).toFixed(1)} s`;
}

/** JSON has no bigint, and a project's command may return one. */
export function jsonValue(_key: string, value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** A value on one line. Text goes without quotes. */
export function valueText(value: unknown): string {
  const json = JSON.stringify(value, jsonValue) ?? 'null';
  return json.startsWith('"') ? json.slice(1, -1).replaceAll('\\"', '"') : json;
}

export function shorten(text: string, length: number): string {
  // Never between the halves of a surrogate pair.
  return text.length > length
    ? `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…`
    : text;
}

/** As in `2026-03-02 10:00 UTC`. */
export function shownTime(time: number): string {
  return `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

/** What to do about a variable that is not set. MCP clients do not all pass their own on. */
export function howToSet(name: string): string {
  return [
    'Set it where Showrunner starts, and then restart an MCP server:',
    `  A shell, CI or Claude Code: export ${name} before the command.`,
    `  Codex: export it too, and list it under env_vars in .codex/config.toml.`,
    `  Cursor or VS Code: add "env": {"${name}": "\${env:${name}}"} to the server in mcp.json.`,
  ].join('\n');
}
