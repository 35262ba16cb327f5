/** Whether a text is a whole http or https URL, as opposed to a path or a bare host. */
export function isHttpUrl(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}
