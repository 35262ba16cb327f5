/** Why a speech API gave no audio. */
export interface Refusal {
  reason: string;
  status?: number;
  /** Whether the same request may work later, and when if the server says. */
  passing: boolean;
  retryInMs?: number;
}

export interface Speech {
  audio: Uint8Array;
  /** ffmpeg's arguments for audio that has no header. */
  format?: string[];
  /** What was said, from a model that may not keep to its text. */
  transcript?: string;
}

/** The shape of an error in OpenAI's answers and events. */
export interface ApiError {
  type?: unknown;
  code?: unknown;
  message?: unknown;
}

export const KEY_ADVICE = '\nCheck voice.apiKey in the config.';

function retryAfter(headers: Headers): number | undefined {
  const [exact, header] = [headers.get('retry-after-ms'), headers.get('retry-after')];
  const ms = exact
    ? Number(exact)
    : header && (Number(header) * 1000 || Date.parse(header) - Date.now());
  return typeof ms === 'number' && Number.isFinite(ms) ? Math.max(0, ms) : undefined;
}

export function refusalOf(status: number, headers: Headers, body: string): Refusal {
  let error: ApiError | undefined;
  try {
    error = (JSON.parse(body) as { error?: ApiError }).error;
  } catch {
    // A proxy in front of the API answers in HTML.
  }
  const advice = status === 401 ? KEY_ADVICE : '';
  return {
    reason:
      `${status} ${typeof error?.message === 'string' ? error.message : body}`.trim() + advice,
    status,
    // An empty account is told with 429 as well, but waiting does not fill it.
    passing:
      status >= 500 || status === 408 || (status === 429 && error?.code !== 'insufficient_quota'),
    retryInMs: retryAfter(headers),
  };
}
