import type { Values } from '../demo/interpolate.js';
import { credentialsIn } from '../support/mask-rows.js';

const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

/** JSON, with ids that a double would round kept as text; or else the text itself. */
function readReply(text: string): unknown {
  const exact = text.replace(STRING_OR_LONG_INTEGER, (token) =>
    token.startsWith('"') || Number.isSafeInteger(Number(token)) ? token : `"${token}"`,
  );
  try {
    return JSON.parse(exact);
  } catch {
    return text;
  }
}

/** Learns the tokens in a request's reply, and lets later steps read it if it has a name. */
export function keepReply(values: Values, name: string | undefined, text: string): void {
  const reply = readReply(text);
  for (const token of credentialsIn(reply)) values.secrets.tokens.add(token);
  if (name !== undefined) values.replies = { ...values.replies, [name]: reply };
}
