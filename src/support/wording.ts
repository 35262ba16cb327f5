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
