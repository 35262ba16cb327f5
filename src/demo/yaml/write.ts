/** Words that some YAML reader, an editor's included, takes for something other than text. */
const TYPED = /^(null|true|false|yes|no|on|off|y|n|[-+.]?\d[\w.:+-]*|\.(inf|nan))$/i;
const PLAIN = /^[\p{L}\p{N}/(.][^\p{C}\p{Z}]*( [^\p{C}\p{Z}]+)*$/u;

function quote(text: string): string {
  // Escaped, so that nothing invisible is in the file for an editor or a paste to change.
  return JSON.stringify(text).replace(
    /[\u007f-\u00a0\u2007\u202f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A value on one line, with no more quotes than it needs. `inFlow`: it stands inside { } or [ ]. */
export function inline(value: unknown, inFlow = false): string {
  if (typeof value === 'string') {
    const special = inFlow ? /[,[\]{}]|:( |$)| #/ : /:( |$)| #/;
    return PLAIN.test(value) && !special.test(value) && !TYPED.test(value) ? value : quote(value);
  }
  if (Array.isArray(value)) return `[${value.map((item) => inline(item, true)).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  if (fields.length === 0) return '{}';
  return `{ ${fields.map(([key, field]) => `${/^[a-z_][\w-]*$/i.test(key) ? key : quote(key)}: ${inline(field, true)}`).join(', ')} }`;
}
