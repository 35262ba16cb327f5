import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Hono } from 'hono';
import { findDemo } from '../../project/demos.js';
import { recordingOf } from '../recordings.js';
import type { SiteEnv } from '../visit.js';

/** The first and last byte that a Range header asks for. One that is not a single range is ignored. */
function rangeOf(header: string | undefined, size: number): [number, number] | undefined {
  const [, from, to] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (from) return [Number(from), Math.min(to ? Number(to) : Infinity, size - 1)];
  return to ? [Math.max(0, size - Number(to)), size - 1] : undefined;
}

/** Not `Readable.toWeb`, which on Node 20 can throw uncaught when a player drops a download. */
function streamOf(file: string, start: number, end: number): ReadableStream<Uint8Array> {
  const chunks = createReadStream(file, { start, end })[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value as Buffer);
    },
    cancel: async () => void (await chunks.return?.()),
  });
}

export const recordingRoutes = new Hono<SiteEnv>().get(
  '/demos/:name/:part{[a-z]+\\.[a-z0-9]+}',
  async (c) => {
    const project = await c.env.project();
    const { name } = await findDemo(project, c.req.param('name'));
    const part = (await recordingOf(project, name))[c.req.param('part')];
    if (!part) return c.notFound();

    const { size, mtimeMs } = await stat(part.file);
    const etag = `"${size}-${mtimeMs}"`;
    const headers = { etag, 'accept-ranges': 'bytes', 'cache-control': 'private, no-cache' };
    if (c.req.header('if-none-match') === etag) return c.body(null, 304, headers);
    // A demo recorded again while someone watches must not be spliced onto the old one.
    const range =
      (c.req.header('if-range') ?? etag) === etag
        ? rangeOf(c.req.header('range'), size)
        : undefined;
    const [start, end] = range ?? [0, size - 1];
    if (range && start > end)
      return c.body(null, 416, { ...headers, 'content-range': `bytes */${size}` });
    const isEmpty = size === 0 || c.req.method === 'HEAD';
    return new Response(isEmpty ? null : streamOf(part.file, start, end), {
      status: range ? 206 : 200,
      headers: {
        ...headers,
        'content-type': part.type,
        'content-length': String(end - start + 1),
        ...(range && { 'content-range': `bytes ${start}-${end}/${size}` }),
      },
    });
  },
);
