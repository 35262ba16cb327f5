export const MASK = '••••••';

/** The forms in which a value turns up in URLs, form bodies, JSON, HTML and folded text. */
function spellings(value: string): string[] {
  const html = value.replace(/&/g, '&amp;').replace(/</g, '&lt;').replace(/>/g, '&gt;');
  const json = JSON.stringify(value).slice(1, -1);
  const form = new URLSearchParams({ v: value }).toString().slice(2);
  return [
    value,
    value.trim().replace(/\s+/g, ' '),
    json,
    JSON.stringify(json).slice(1, -1),
    form,
    form.replaceAll('+', '%20'),
    encodeURIComponent(value),
    encodeURI(value),
    html,
    html.replace(/"/g, '&quot;').replace(/'/g, '&#39;'),
    html.replace(/"/g, '&quot;').replace(/'/g, '&#x27;'),
  ];
}

/** The values of `${env.DEMO_*}` that a run has read, to keep out of everything it says or writes. */
export class Secrets {
  private forms: string[] = [];

  add(value: string): void {
    const forms = new Set([...this.forms, ...spellings(value)]);
    forms.delete('');
    // Longest first, so that a secret that holds another is hidden whole.
    this.forms = [...forms].sort((a, b) => b.length - a.length);
  }

  get isEmpty(): boolean {
    return this.forms.length === 0;
  }

  foundIn(text: string): boolean {
    return this.forms.some((form) => text.includes(form));
  }

  /** Redact before shortening a text: half a secret can no longer be found. */
  redact(text: string): string {
    return this.forms.reduce((rest, form) => rest.replaceAll(form, MASK), text);
  }
}
