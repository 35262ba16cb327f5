/** Under this registered symbol, each page and worker has a `Present`. */
export const PRESENT_KEY = 'showrunner.present';

export interface Present {
  /** Puts the date this many milliseconds from the real one. */
  shift(offset: number): void;
  /** Lets a cookie last as long as the page means it to, whoever has moved the page's date. */
  timeCookies(): void;
}
