// Runs in the composer as you type, and on the server when you publish.

export const TOPICS = ['Product', 'Engineering', 'Design', 'Field notes'] as const;

export type Topic = (typeof TOPICS)[number];

/** What the composer edits. */
export interface Manuscript {
  title: string;
  summary: string;
  body: string;
  topic: Topic | null;
  /** Empty to derive it from the title. */
  slug: string;
}

export interface Check {
  field: keyof Manuscript;
  label: string;
  /** Where the field stands: "34 / 60". */
  detail: string;
  /** What to change; absent when the check passes. */
  problem?: string;
}

export function wordCount(text: string): number {
  return text.match(/\S+/g)?.length ?? 0;
}

export function slugOf({ slug, title }: Pick<Manuscript, 'slug' | 'title'>): string {
  const plain = (slug || title).normalize('NFKD').replace(/[\p{M}'’]/gu, '');
  return (plain.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join('-');
}

function length(text: string, least: number, most: number, name: string) {
  const count = [...text.trim()].length;
  const detail = `${count} / ${most}`;
  if (count > most) return { detail, problem: `Shorten the ${name} to ${most} characters.` };
  if (count < least) return { detail, problem: `Write a ${name} of ${least} characters or more.` };
  return { detail };
}

export function checksOf(post: Manuscript, takenSlugs: string[]): Check[] {
  const words = wordCount(post.body);
  const slug = slugOf(post);
  const taken = takenSlugs.includes(slug);
  return [
    { field: 'title', label: 'Title fits in search', ...length(post.title, 10, 60, 'title') },
    {
      field: 'slug',
      label: 'Address is free',
      detail: taken ? 'Taken' : '',
      problem: taken ? 'Another post has this address.' : slug ? undefined : 'Give it an address.',
    },
    { field: 'summary', label: 'Summary written', ...length(post.summary, 40, 160, 'summary') },
    {
      field: 'body',
      label: 'Enough to read',
      detail: words === 1 ? '1 word' : `${words} words`,
      problem: words < 30 ? 'Write 30 words or more.' : undefined,
    },
    {
      field: 'topic',
      label: 'Topic chosen',
      detail: post.topic ?? '',
      problem: post.topic ? undefined : 'Choose a topic.',
    },
  ];
}
