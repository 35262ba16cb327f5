import { HTTPException } from 'hono/http-exception';
import { SEED_STEP, isToken, type Tokens } from './access.js';

const MAX_UPLOAD_MB = 10;

/** Hono's bodyLimit rebuilds the request, which fails for those that its own Node adapter makes. */
async function bodyOf(request: Request): Promise<Blob> {
  const chunks: BlobPart[] = [];
  const reader = request.body?.getReader();
  for (let size = 0, part; (part = (await reader?.read())?.value); chunks.push(part)) {
    size += part.length;
    if (size > MAX_UPLOAD_MB * 2 ** 20) {
      const message = `The limit for an upload is ${MAX_UPLOAD_MB} MB. Put the file in demos/seeds/ instead.`;
      throw new HTTPException(413, { message });
    }
  }
  return new Blob(chunks);
}

/** The form of a request that writes. Throws unless it comes from one of the library's own pages. */
export async function readForm(request: Request, tokens: Tokens): Promise<FormData> {
  const headers = { 'content-type': request.headers.get('content-type') ?? '' };
  const form = await new Response(await bodyOf(request), { headers })
    .formData()
    .catch(() => undefined);
  const token = SEED_STEP.test(new URL(request.url).pathname) ? tokens.seedStep : tokens.form;
  if (form && isToken(form.get('csrf'), token)) return form;
  const message = 'This form has expired, and nothing was changed. Open the library and try again.';
  throw new HTTPException(403, { message });
}
