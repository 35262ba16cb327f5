// Node uses these too, so they import nothing that reads a page.

function decoded(text: string): string {
  try {
    return decodeURI(text);
  } catch {
    return text;
  }
}

/** Whether a text is all of a pattern, in which `*` stands for anything. */
export function fitsPattern(text: string, pattern: string): boolean {
  const pieces = pattern.split('*').map((piece) => piece.replace(/[^\w\s]/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*')}$`).test(text);
}

/**
 * A path or a full URL must be the whole path, with `*` for anything; of the query and the
 * fragment, only what it names counts. Any other text need only be somewhere in the URL.
 */
export function isAtUrl(expected: string, actual: string): boolean {
  if (!/^(\/|https?:\/\/)/.test(expected) || !URL.canParse(expected, actual)) {
    return decoded(actual).includes(decoded(expected));
  }
  const [wanted, url] = [new URL(expected, actual), new URL(actual)];
  const path = ({ pathname }: URL): string => decoded(pathname).replace(/\/$/, '');
  return (
    wanted.origin === url.origin &&
    [path(url), decoded(url.pathname)].some((it) => fitsPattern(it, path(wanted))) &&
    (!wanted.hash || fitsPattern(url.hash, wanted.hash)) &&
    [...wanted.searchParams].every(([key, value]) =>
      url.searchParams.getAll(key).some((given) => fitsPattern(given, value)),
    )
  );
}
