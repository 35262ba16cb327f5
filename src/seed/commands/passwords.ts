import { createHash, pbkdf2 } from 'node:crypto';
import { promisify } from 'node:util';
import { throwIfCancelled } from '../../support/errors.js';
import type { Diagnostics } from '../language/diagnostics.js';
import type { Call, Hash } from '../language/expand.js';
import type { HashScheme } from '../language/syntax.js';

const PBKDF2_ITERATIONS = 260_000;
const BCRYPT_MOST_BYTES = 72;

/** Each hash names its own costs, so an app accepts it whatever costs the app would choose. */
const HASHERS: Record<HashScheme, (password: string, salt: Buffer) => Promise<string>> = {
  async bcrypt(password, salt) {
    const { bcrypt } = await import('hash-wasm');
    return bcrypt({ password, salt, costFactor: 10 });
  },
  async argon2(password, salt) {
    const { argon2id } = await import('hash-wasm');
    const costs = { memorySize: 19_456, iterations: 2, parallelism: 1, hashLength: 32 };
    return argon2id({ password, salt, ...costs, outputType: 'encoded' });
  },
  async pbkdf2(password, bytes) {
    const salt = bytes.toString('hex');
    const key = await promisify(pbkdf2)(password, salt, PBKDF2_ITERATIONS, 32, 'sha256');
    return `pbkdf2_sha256$${PBKDF2_ITERATIONS}$${salt}$${key.toString('base64')}`;
  },
};

function problemWith({ scheme, password }: Hash): string | undefined {
  if (password === '') return 'the password is empty.';
  if (scheme !== 'bcrypt' || Buffer.byteLength(password) <= BCRYPT_MOST_BYTES) return undefined;
  return `bcrypt takes passwords of up to ${BCRYPT_MOST_BYTES} bytes.`;
}

/**
 * Works out every `bcrypt("…")` and its kin, each distinct one once. The salt comes from the
 * password, so that runs are repeatable; the script shows the password anyway.
 */
export async function hashPasswords(
  calls: Call[],
  diagnostics: Diagnostics,
  signal?: AbortSignal,
): Promise<void> {
  const known = new Map<string, string>();
  for (const { args } of calls) {
    for (const { value } of args) {
      if (value.kind !== 'hash') continue;
      const problem = problemWith(value);
      if (problem) diagnostics.error(value, problem);
      if (diagnostics.failed) continue;
      throwIfCancelled(signal);
      const key = `${value.scheme}:${value.password}`;
      const salt = (): Buffer => createHash('sha256').update(key).digest().subarray(0, 16);
      value.hashed = known.get(key) ?? (await HASHERS[value.scheme](value.password, salt()));
      known.set(key, value.hashed);
    }
  }
}
