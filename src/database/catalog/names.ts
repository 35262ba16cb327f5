import pluralize from 'pluralize';

/** The same for `author_id`, `authorId` and `"Author ID"`. */
export function fold(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** `BlogPost` and `_PostToTag` as a script would write them: `blog_post`, `post_to_tag`. */
export function snakeCase(name: string): string {
  return name
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, '$1_$2')
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '')
    .toLowerCase();
}

/** In snake case, with the last word made singular. */
export function singularOf(name: string): string {
  return snakeCase(name).replace(/[^_]+$/, (word) => pluralize.singular(word));
}

/** The class that Rails, by default, stores in a polymorphic reference's type column. */
export function classNameOf(table: string): string {
  return singularOf(table).replace(/(?:^|_)(.)/gu, (_, first: string) => first.toUpperCase());
}

/** A column as a script's key: bare where the language allows that. */
export function keyText(name: string): string {
  const isBare = /^\p{L}[\p{L}\p{M}\p{N}_]*$/u.test(name) && name !== 'as' && name !== 'cascade';
  return isBare ? name : `"${name}"`;
}
