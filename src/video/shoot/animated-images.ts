import type { BrowserContext, Frame, Response } from 'playwright';

/** A larger one is left to real time: each of its frames would be a long wait. */
const MOST_BYTES = 20 * 2 ** 20;

export interface AnimatedImage {
  /** As the page names it, before any redirect. */
  url: string;
  type: string;
  base64: string;
}

/** The type of an image that may be animated, by its first bytes. A GIF does not say there. */
function animatedType(bytes: Buffer): string | undefined {
  const head = bytes.toString('latin1', 0, 4096);
  if (head.startsWith('GIF8')) return 'image/gif';
  if (/^.PNG(?:(?!IDAT).)*acTL/s.test(head)) return 'image/png';
  if (/^RIFF.{4}WEBPVP8X/s.test(head) && bytes[20]! & 2) return 'image/webp';
  return /^.{4}ftyp.{0,32}avis/s.test(head) ? 'image/avif' : undefined;
}

/**
 * Hands each frame the bytes of the animated images that it loads, which its own scripts may not be
 * allowed to read. Answers with a function that waits for those under way.
 */
export function forwardAnimatedImages(
  context: BrowserContext,
  give: (frame: Frame, image: AnimatedImage) => Promise<unknown>,
): () => Promise<unknown> {
  const underWay = new Set<Promise<unknown>>();
  const candidates = new WeakMap<object, Response>();

  async function forward(response: Response): Promise<void> {
    const bytes = await response.body();
    const type = bytes.length <= MOST_BYTES && animatedType(bytes);
    if (!type) return;
    let request = response.request();
    while (request.redirectedFrom()) request = request.redirectedFrom()!;
    await give(response.frame(), { url: request.url(), type, base64: bytes.toString('base64') });
  }

  context.on('response', (response) => {
    const isStill = /jpe?g|svg/.test(response.headers()['content-type'] ?? '');
    const request = response.request();
    if (request.resourceType() === 'image' && !isStill) candidates.set(request, response);
  });
  context.on('requestfinished', (request) => {
    const response = candidates.get(request);
    if (!response) return;
    // It fails for a redirect, and for a page that has gone.
    const work: Promise<unknown> = forward(response)
      .catch(() => {})
      .finally(() => underWay.delete(work));
    underWay.add(work);
  });
  return () => Promise.all(underWay);
}
