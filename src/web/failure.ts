import { HTTPException } from 'hono/http-exception';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { ShowrunnerError } from '../support/errors.js';

/** What a visitor is told of an error. One that we did not foresee goes to the server's log instead. */
export function failureOf(error: unknown): { status: ContentfulStatusCode; message: string } {
  if (error instanceof HTTPException) return error;
  if (error instanceof ShowrunnerError) {
    const status = error.code === 'NOT_FOUND' ? 404 : error.code === 'VALUE_MISSING' ? 409 : 422;
    return { status, message: error.message };
  }
  console.error(error);
  return { status: 500, message: "Something went wrong. The server's log has the details." };
}
